"""Example 3.8: one fit class in the middle, N = 2A."""

from dataclasses import replace

from verify.auditing.certified import confirmed, finite, fixed, infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case
from verify.auditing.paper import model, theorems
from verify.auditing.paper.approach import SCALED
from verify.auditing.paper.introduction import SPIKE
from verify.auditing.paper.model import CENTRED, FINITE, PEAK, SUPREMUM
from verify.auditing.records import by

# The series converge for s between the ratio of the frequencies and its inverse.
_ANNULUS = "s > 0; u[1] < s*u[0]; s*u[1] < u[0]"
_LAW = (theorems.CENTRAL_MEAN, theorems.CENTRAL_LAW)
_ON_SERIES = by(*_LAW, model.LAURENT)


def _limits() -> list[Case]:
    """The limit, beside the band that holds for every even N from 1000 on."""
    case = infinite("central-peak", SPIKE, "1")
    band = confirmed("converge", "central-peak", mu="1", from_N=1000)
    return [replace(case.also({"u[]": case.names["p[]"]}), certificates={**case.certificates, **band})]


def _later_peak() -> list[Case]:
    """Example 3.3 on the scale x = i/N, with either of its two values at x = 0."""
    spelled, landscape = fixed(1, 2)
    return [infinite(spelled, f"{landscape}; {_profile(at)}", "1/2") for at in ("0", "1")]


def _profile(at: str) -> str:
    return f"All(r(x) = (r[{at}] if x = 0 else 0), x, 0, 1)"


lead_in = Part("3", "Before Example 3.8", model.LIMIT, f"mu > 0; {PEAK}; r[k] > 0; Limit(r[j], j, oo) = 0", _later_peak)
part = Part("3", "Example 3.8", model.CENTRAL, "mu > 0", _limits)
PARTS = [lead_in, part]
_finite = part.under(
    model.EQUILIBRIUM,
    f"{FINITE}; N = 2*A; {CENTRED}",
    lambda: [finite("central-peak", f"A = 5; {CENTRED}", 10, "1/2", classes="0:10")],
)

lead_in.claim(
    "section-3-maximum-principle",
    "The maximum principle gives the limit in all the earlier examples. On the scale x = i/N, those that do not depend "
    "on N are 0 but at x = 0, where (1.4) has r(0) = r₀:",
    _profile("0"),
    f"rbar = {SUPREMUM}",
    None,
    instead=lead_in.statement(
        "If r(0) is taken to be the greatest fitness, then",
        _profile("k"),
        f"rbar = {SUPREMUM}",
        by(
            *(theorems.THRESHOLD_CONVERGENT.at(c=0), theorems.ENERGY_CONVERGENT.at(c=0), model.CONVERGES.at(c=0)),
            *(theorems.MEAN_BELOW, theorems.MEAN_ABOVE),
            split="mu < r[k]",
        ),
    ),
    note="Read with r_i = r(i/N), as (1.4) defines it, the principle misses the peak of Example 3.3, which lies at "
    "x = 1/N. It is right there too once r(0) stands for the greatest fitness, which is surely what is meant. In "
    "Examples 3.1, 3.2, 3.5 and 3.7 the two readings agree, and Example 3.6 is continuous.",
)
part.claim(
    "example-3.8-mean-fitness",
    "For the central peak and every μ, so with no error threshold, the mean fitness tends to",
    "",
    "rbar = sqrt(mu^2 + 1) - mu",
    by(theorems.CENTRAL_MEAN),
)
part.claim(
    "example-3.8-maximum-principle",
    "At μ = 1 the maximum principle predicts 1, which is not the true limit:",
    f"mu = 1; {SPIKE}",
    f"{SUPREMUM} = 1; rbar = sqrt(2) - 1",
    by(theorems.CENTRAL_MEAN),
)
_finite.claim(
    "example-3.8-symmetry",
    "The equilibrium is symmetric about the peak, so that P(s)/s^A is a symmetric Laurent polynomial U:",
    "0 <= n <= A",
    "p[A + n] = p[A - n]",
    by(theorems.SYMMETRIC),
)
_finite.claim(
    "example-3.8-equation",
    "In terms of U, equation (2.4) divided by 2A is",
    "s != 0; All(P(x) = x^A*U(x), x, -oo, oo); u[0] = p[A]",
    "mu/(2*A)*(1 - s^2)*U'(s) + mu/2*(s^-1 + s - 2)*U(s) + u[0] = rbar_N*U(s)",
    by(SCALED.equation(), model.WEIGHTED),
)
part.claim(
    "example-3.8-limit-equation",
    "Where it converges, the limit is a Laurent series with mass 1, and solves the equation without its first term:",
    _ANNULUS,
    "U(s) = u[0] + Sum(u[n]*(s^n + s^-n), n, 1, oo); U(1) = 1 = u[0] + 2*Sum(u[n], n, 1, oo);"
    " mu/2*(s^-1 + s - 2)*U(s) + u[0] = rbar*U(s)",
    _ON_SERIES,
)
part.claim(
    "example-3.8-rearranged",
    "With the series written out, the equation is",
    _ANNULUS,
    "u[0] = (rbar + mu - mu/2*(s^-1 + s))*(u[0] + Sum(s^n + s^-n, n, 1, oo))",
    _ON_SERIES,
    correction="u[0] = (rbar + mu - mu/2*(s^-1 + s))*(u[0] + Sum(u[n]*(s^n + s^-n), n, 1, oo))",
    note="The rearranged equation lacks the coefficient uₙ, without which its series diverges. The lines that "
    "follow have it.",
)
part.claim("example-3.8-peak", "The frequency of the peak is the mean fitness:", "", "u[0] = rbar", by(*_LAW))
part.claim(
    "example-3.8-system",
    "The coefficients solve",
    "n >= 1",
    "u[0] = (rbar + mu)*u[0] - mu*u[1]; 0 = (rbar + mu)*u[n] - mu/2*(u[n - 1] + u[n + 1])",
    by(*_LAW),
)
part.claim(
    "example-3.8-frequencies",
    "The frequencies at distance n from the peak converge, to the two-sided geometric law",
    "n >= 0",
    "u[n] = rbar*((1 - rbar)/(1 + rbar))^n",
    by(*_LAW),
    note="The paper assumes that the frequencies converge, and they do.",
)
