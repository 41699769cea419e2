"""Example 3.6: the landscape r_i = 1 - i/N, solved for every finite N."""

from verify.auditing.certified import finite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case
from verify.auditing.paper import model, theorems
from verify.auditing.paper.approach import SCALED
from verify.auditing.paper.model import FINITE, LINEAR, POLES, POLYNOMIAL, RESIDUES
from verify.auditing.records import by

_EQUATION = "mu/N*(1 - s^2)*P'(s) - mu*(1 - s)*P(s) + P(s) - s/N*P'(s) = rbar_N*P(s)"
_ROOT_EQUATION = "mu*(1 - s^2)*W'(s) - mu*(1 - s)*W(s) + W(s) - s*W'(s) = rbar_N*W(s)"
_PARTIAL_FRACTIONS = "W'(s)/W(s) = A/(s + a) + B/(s - b)"
_CONSTANTS = (POLES, RESIDUES.equation(x="b"), RESIDUES.equation(x="-a"))


def _certified() -> list[Case]:
    return [finite("additive", LINEAR, length, mu) for length, mu in ((3, "1/2"), (50, "2"))]


def _one_slope() -> list[Case]:
    given = "mu = 2/3; rbar_N = 1; s = 1; W(1) = 1; W'(1) = 0"
    return [Case("μ = 2/3, an eigenvalue of 1, s = 1, W(1) = 1 and W′(1) = 0", given, cites=by(*_CONSTANTS))]


part = Part("3", "Example 3.6", model.EQUILIBRIUM, f"{FINITE}; {LINEAR}", _certified)
PARTS = [part]
_unknown = part.under(model.FRACTIONS, "mu > 0", _one_slope)
_solved = part.under(model.ADDITIVE, part.given, _certified)

part.skip(
    "This is the only landscape with a closed form for finite N", "No exact meaning, or one about the literature."
)
_PRODUCT = part.claim(
    "example-3.6-product",
    "For the additive landscape,",
    "s != 0",
    "r∘P(s) = P(s) - s/N*P'(s)",
    by(POLYNOMIAL, model.SLOPE, model.WEIGHTED),
)
part.claim(
    "example-3.6-equation",
    "Equation (2.4), divided by N, becomes",
    "s != 0",
    _EQUATION,
    by(SCALED.equation(), _PRODUCT),
)
part.under(model.NUMBERS).claim(
    "example-3.6-root-equation",
    "For the N-th root W of a solution it is",
    f"N >= 1; All(P(x) = W(x)^N, x, -oo, oo); W(s) > 0; {_EQUATION}",
    _ROOT_EQUATION,
    by(),
)
_unknown.claim(
    "example-3.6-partial-fractions",
    "In partial fractions, with the eigenvalue still unknown,",
    f"s > 0; s != b; W(s) > 0; {_ROOT_EQUATION}",
    "W'(s)/W(s) = A/(s + a) + B/(s + b)",
    by(*_CONSTANTS),
    correction=_PARTIAL_FRACTIONS,
    note="The partial fractions need s − b in place of s + b. The integral in the next display has the correct sign.",
)
_unknown.claim(
    "example-3.6-poles",
    "The poles are given by",
    "",
    "a = (sqrt(1 + 4*mu^2) + 1)/(2*mu); b = (sqrt(1 + 4*mu^2) - 1)/(2*mu); a*b = 1; a > 0; 0 < b < 1",
    by(POLES),
)
_unknown.claim(
    "example-3.6-residues",
    "The residues are",
    "",
    "A = 1/2 + (2*rbar_N + 2*mu - 1)/(2*sqrt(1 + 4*mu^2)); B = 1/2 - (2*rbar_N + 2*mu - 1)/(2*sqrt(1 + 4*mu^2));"
    " A + B = 1",
    by(*_CONSTANTS),
)
_unknown.under(model.FRACTIONS).claim(
    "example-3.6-integral",
    "The integral is W(s) = C·(s + a)^A·(s − b)^B. That is, the quotient C does not change with s:",
    f"s > b; s > -a; W(s) > 0; {_PARTIAL_FRACTIONS}",
    "Derivative(W(x)/((x + a)^A*(x - b)^B), x, s) = 0",
    by(),
)
_unknown.claim(
    "example-3.6-normalisation",
    "The constant is fixed by W(1) = 1:",
    "All(W(x) = C*(x + a)^A*(x - b)^B, x, 1, oo); 1 = W(1)",
    "C*(1 + a)^A*(1 - b)^B = 1",
    by(POLES),
)
_LAW = (POLES, theorems.ADDITIVE_LAW, POLYNOMIAL)
_solved.claim(
    "example-3.6-exponents",
    "At the equilibrium",
    "s >= 0",
    "B = 0; A = 1; W(s) = (s + a)/(1 + a)",
    by(*_LAW, *_CONSTANTS[1:], theorems.ADDITIVE_MEAN, model.ROOT),
    note="The paper's argument, that W(b) cannot be 0, excludes only B > 0. A polynomial has no pole, so B < 0 is "
    "excluded too.",
)
_solved.claim(
    "example-3.6-mean-fitness",
    "For every N and every μ, so with no error threshold, the mean fitness is",
    "",
    "rbar_N = (1 - 2*mu + sqrt(1 + 4*mu^2))/2",
    by(theorems.ADDITIVE_MEAN),
)
_solved.claim(
    "example-3.6-generating-function", "The generating function is", "", "P(s) = ((s + a)/(1 + a))^N", by(*_LAW)
)
_solved.claim(
    "example-3.6-frequencies",
    "The frequencies are binomial:",
    "0 <= j <= N",
    "p[j] = binomial(N, j)*b^j/(1 + b)^N",
    by(POLES, theorems.ADDITIVE_LAW),
)
