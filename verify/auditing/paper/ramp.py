"""Example 3.7: fitness that falls linearly to 0 over K classes, and its Poisson approximation."""

from verify.auditing.certified import infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case
from verify.auditing.paper import model, theorems
from verify.auditing.paper.model import FALLING, LIMIT
from verify.auditing.paper.peaks import vanishing
from verify.auditing.records import Fact, by

part = Part(
    "3", "Example 3.7", LIMIT, f"{FALLING}; 0 < mu < 1", lambda: [infinite("ramp:4", f"K = 4; {FALLING}", "1/2")]
)
PARTS = [part]

_WEIGHTED = "Sum((1 - a/K)*p[a]*s^a, a, 0, K - 1)"
_FROM_EQUATION = by(*vanishing(0), theorems.SERIES_BELOW.at(k=0).solved_for("P(s)"), model.WEIGHTED_SERIES)
_STEP_A = (*vanishing(0), theorems.STEP_BELOW.equation(k=0, n="a"))

part.claim(
    "example-3.7-equation",
    "For the landscape that falls from 1 to 0 in K equal steps, equation (2.5) is",
    "-1 <= s <= 1",
    f"r∘P(s) = {_WEIGHTED}; -mu*(1 - s)*P(s) + {_WEIGHTED} = rbar*P(s)",
    _FROM_EQUATION,
)
part.claim("example-3.7-mean-fitness", "The mean fitness tends to", "", "rbar = 1 - mu", by(*vanishing(0)))
part.claim(
    "eq-3.3",
    "The generating function, also displayed with its denominator cleared, is",
    "-1 <= s <= 1",
    f"P(s) = {_WEIGHTED}/(1 - mu*s); {_WEIGHTED} = (1 - mu*s)*P(s)",
    _FROM_EQUATION,
    at="(3.3)",
)
part.claim(
    "example-3.7-recurrence",
    "The coefficients give",
    "1 <= a <= K - 1",
    "(1 - a/K)*p[a] = p[a] - mu*p[a - 1]; p[a] = mu*K/a*p[a - 1]",
    by(*_STEP_A),
)
_ON_THE_RAMP = part.claim(
    "example-3.7-frequencies",
    "The frequencies on the ramp are",
    "0 <= a <= K - 1",
    "p[a] = (mu*K)^a/factorial(a)*p[0]",
    by(*_STEP_A, induction=("a", "0")),
)
part.claim(
    "example-3.7-condition",
    "The normalisation is",
    "",
    "Sum((1 - a/K)*p[a], a, 0, K - 1) = 1 - mu",
    by(theorems.RAMP_MEAN),
)
_BEYOND = Fact(
    LIMIT,
    f"{part.given}; i >= K - 1",
    "p[i] = mu^(i - K + 1)*p[K - 1]",
    proof=by(*vanishing(0), theorems.STEP_BELOW.equation(k=0, n="i"), induction=("i", "K - 1")),
)
part.claim(
    "example-3.7-first-frequency",
    "The frequency of class 0 is determined by",
    "",
    "1 = p[0]*(Sum((mu*K)^a/factorial(a), a, 0, K - 2) + (mu*K)^(K - 1)/((1 - mu)*factorial(K - 1)))",
    by(*vanishing(0), _ON_THE_RAMP, _BEYOND, theorems.MASS_BELOW.equation(k=0)),
)
part.claim(
    "example-3.7-tail",
    "Beyond the ramp the frequencies are",
    "j >= K",
    "p[j] = Sum((1 - a/K)*p[a]*mu^(j - a), a, 0, K - 1)",
    by(_ON_THE_RAMP, _BEYOND),
)

_poisson = part.under(model.POISSON, "K >= 1; 0 < mu < 1")
_poisson.claim(
    "example-3.7-moments",
    "A Poisson variable X with the parameter μK has that mean, and that variance E[X(X − 1)] + E[X] − E[X]²:",
    "",
    "Sum(a*exactly(a), a, 1, oo) = mu*K; Sum(a*(a - 1)*exactly(a), a, 2, oo) + mu*K - (mu*K)^2 = mu*K",
    by(*model.POISSON_LAW),
    note="X is introduced as a sum of K Poisson variables, printed without its last plus sign.",
)
_poisson.claim(
    "example-3.7-probabilities",
    "The normalising sum is made of probabilities of X, which is then standardised:",
    "",
    "Sum((mu*K)^a/factorial(a)*exp(-mu*K), a, 0, K - 2) + (mu*K)^(K - 1)/((1 - mu)*factorial(K - 1))*exp(-mu*K)"
    " = at_most(K - 2) + exactly(K - 1)/(1 - mu); (K - 2 - mu*K)/sqrt(mu*K) = ((1 - mu)*K - 2)/sqrt(mu*K)",
    by(*model.POISSON_LAW),
)

_DRIFT = Case("μ = 1/2", "mu = 1/2", letters={"k": 4, "l": 5}, cites=by(theorems.RAMP_DRIFT))
_long = part.under(model.RAMP, "0 < mu < 1", lambda: [_DRIFT])
_long.claim(
    "example-3.7-asymptotics",
    "That sum tends to 1 as K grows, so that the frequency of class 0 has",
    "",
    "Limit(p_0(K)*exp(mu*K), K, oo) = 1",
    by(theorems.RAMP_FIRST),
)
_long.claim(
    "example-3.7-poisson",
    "For 1 ≪ K ≪ N the equilibrium is near the Poisson law with mean μK. Read as a limit in total variation whenever "
    "K and N/K both grow, it says for K and N that are powers of one number",
    "1 <= k < l",
    "Limit(variation(n^k, n^l), n, oo) = 0",
    None,
    instead=_long.statement(
        "If N tends to infinity first and K afterwards, then", "", "distance = 0", by(theorems.RAMP_POISSON)
    ),
    note="We read the approximation as one in total variation, and then it needs more than 1 ≪ K ≪ N. Backward "
    "mutation lowers the mean by about μ²K²/N, which exceeds the spread √(μK) once K is well above N^(2/3). The "
    "paper's derivation lets N grow first, and in that order it is right.",
)
