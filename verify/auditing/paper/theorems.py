"""The theorems that claims cite, each with its statements in the checked notation.

A statement that Coq proves gets the library's names as `coq=("Module.name", ...)`. Give them only if the Coq theorems
prove that very formula under no more than its hypotheses. The basis of each claim, and the reports, follow from this.
docs/audit.md says how the notation is read in Coq. A record depends on others only where it has a written proof.
"""

from verify.auditing.certified import fixed
from verify.auditing.paper import model
from verify.auditing.paper.model import CONVERGENT, FINITE, LIMIT, MATRICES, MIDDLE, PEAK, PERIODIC
from verify.auditing.records import Theorem

RECORDS: list[Theorem] = []


def _record(page: str, heading: str, *depends: Theorem) -> Theorem:
    RECORDS.append(Theorem(page, heading, depends))
    return RECORDS[-1]


# Coq defines μ* as the radius of the series. This theorem equates that with the limit inferior of (3.8).
_LIMINF = "TrueLimitEquation.paper_threshold_is_liminf"

# ---- docs/theorems.md and docs/conjectures.md


_TAIL = _record("theorems.md", "Lemma 2 (the spectrum of a tail)")
ENERGY_CONVERGENT = _TAIL.states(
    LIMIT,
    f"mu > 0; {CONVERGENT}",
    "E = c + mu",
    coq=("PeriodicTails.convergent_tail_top", "TailSpectrum.tail_top_unique"),
)
THRESHOLD_CONVERGENT = _TAIL.states(
    LIMIT, f"{PEAK}; {CONVERGENT}", "mu_c = r[k] - c", coq=("LimitCorollaries.threshold_of_convergent",)
)
ENERGY_PERIOD_TWO = _TAIL.states(
    LIMIT,
    "mu > 0; h >= 0; All(r[j + 2] = r[j], j, h, oo)",
    "E = (r[h] + r[h + 1])/2 + sqrt((r[h] - r[h + 1])^2/4 + mu^2)",
    coq=("LimitCorollaries.top_of_period_two", "TailSpectrum.tail_top_unique"),
)


TRUE_LIMIT = _record("theorems.md", "Theorem 4 (the true threshold)")
_BELOW = f"{PEAK}; 0 < mu < mu_c"
_LIMIT_BELOW = ("LimitCorollaries.limit_below",)
MEAN_BELOW = TRUE_LIMIT.states(LIMIT, _BELOW, "rbar = r[k] - mu", coq=_LIMIT_BELOW)
STEP_BELOW = TRUE_LIMIT.states(LIMIT, f"{_BELOW}; n > k", "(r[k] - r[n])*p[n] = mu*p[n - 1]", coq=_LIMIT_BELOW)
MASS_BELOW = TRUE_LIMIT.states(LIMIT, _BELOW, "Sum(p[n], n, 0, oo) = 1", coq=_LIMIT_BELOW)
SERIES_BELOW = TRUE_LIMIT.states(LIMIT, f"{_BELOW}; -1 <= s <= 1", model.LIMIT_EQUATION, coq=_LIMIT_BELOW)
TOTAL_BELOW = TRUE_LIMIT.states(LIMIT, _BELOW, "P(1) = 1", coq=_LIMIT_BELOW)
MEAN_ABOVE = TRUE_LIMIT.states(
    LIMIT, "nearly_periodic(r); mu > 0; mu >= mu_c", "rbar = E - mu", coq=("LimitCorollaries.mean_from_threshold",)
)
EMPTY_ABOVE = TRUE_LIMIT.states(
    LIMIT,
    "nearly_periodic(r); mu >= mu_c > 0; Z = oo; i >= 0",
    "p[i] = 0",
    coq=("LimitCorollaries.empty_from_threshold", "Threshold.positive_threshold_peak"),
)

_THRESHOLDS = _record("theorems.md", "Proposition 5 (the two thresholds)")
_REPEATING = f"{PEAK}; {PERIODIC}; h > k"
RADIUS_PERIODIC = _THRESHOLDS.states(
    LIMIT,
    _REPEATING,
    "mu_star = Product(r[k] - r[j], j, h, h + l - 1)^(1/l)",
    coq=("PeriodicLaw.periodic_paper_threshold", _LIMINF),
)
SHORT_PERIOD = _THRESHOLDS.states(
    LIMIT,
    f"{_REPEATING}; l <= 2",
    "mu_c = mu_star",
    coq=("LimitCorollaries.short_period", "TailSpectrum.threshold_unique", _LIMINF),
)
DIVERGES_PERIODIC = _THRESHOLDS.states(
    LIMIT,
    f"{_REPEATING}; mu >= mu_star",
    "Z = oo",
    coq=("LimitCorollaries.periodic_diverges", "PeriodicLaw.periodic_paper_threshold", _LIMINF),
)
DIVERGES_GEOMETRIC = _THRESHOLDS.states(
    LIMIT, f"{model.GEOMETRIC}; mu >= 1", "Z = oo", coq=("LimitCorollaries.geometric_diverges",)
)

_SUMS = _record("theorems.md", "Proposition 6 (the sums in closed form)")
MASS_PERIODIC = _SUMS.states(
    LIMIT,
    f"{_REPEATING}; 0 < mu < mu_c",
    "1 = Sum(p[j], j, 0, h - 1) + Sum(p[j], j, h, h + l - 1)/(1 - (mu/mu_star)^l)",
    coq=("LimitCorollaries.periodic_mass", "PeriodicLaw.periodic_paper_threshold", _LIMINF),
)

_ADDITIVE = _record("theorems.md", "Theorem 7 (the additive landscape)")
_ODDS = "(2*mu/(1 + sqrt(1 + 4*mu^2)))"
ADDITIVE_MEAN = _ADDITIVE.states(
    model.EQUILIBRIUM, f"{FINITE}; {model.LINEAR}", f"rbar_N = 1/(1 + {_ODDS})", coq=("Additive.additive_landscape",)
)
ADDITIVE_LAW = _ADDITIVE.states(
    model.EQUILIBRIUM,
    f"{FINITE}; {model.LINEAR}; 0 <= i <= N",
    f"p[i] = binomial(N, i)*{_ODDS}^i/(1 + {_ODDS})^N",
    coq=("FiniteCorollaries.additive_frequencies",),
)


_CENTRAL = _record("theorems.md", "Theorem 11 (the central peak)")
CENTRAL_MEAN = _CENTRAL.states(
    model.CENTRAL, "mu > 0", "rbar = sqrt(1 + mu^2) - mu", coq=("CentralPeak.central_peak_limit",)
)
CENTRAL_LAW = _CENTRAL.states(
    model.CENTRAL,
    "mu > 0; n >= 0",
    "u[n] = rbar*(mu/(sqrt(1 + mu^2) + 1))^n",
    coq=("PeakFrequencies.central_peak_converges",),
)

_INFLOW = _record("conjectures.md", "Theorem A (the inflow bound)")
_EARLY = _record("conjectures.md", "Corollary B (Remark 3.4, with explicit bounds)", _INFLOW)
EARLY_CLASSES = _EARLY.states(
    LIMIT, "mu > 0; All(r[j] <= r[k], j, 0, k - 1); 0 <= i < k", "p[i] = 0", coq=("Remark34.remark_3_4",)
)

_OPEN_PROBLEM = _record("conjectures.md", "The open problem")
PERIOD_THREE = fixed(1, period=(0, 0, "9/10"))
COUNTEREXAMPLE = _OPEN_PROBLEM.states(
    LIMIT, f"{PERIOD_THREE[1]}; mu = 43/100", "rbar != r[0] - mu", coq=("Counterexample.counterexample_limit_value",)
)

# ---- docs/audit-proofs.md

_PAGE = "audit-proofs.md"

_MOTION = _record(_PAGE, "Lemma 1 (the equations of motion)")
COLUMN_SUMS = "All(rate[i, i] = -SumExcept(rate[j, i], j, i), i, 0, N)"
CONSERVED = _MOTION.states(
    model.DYNAMICS,
    f"N >= 1; {COLUMN_SUMS}",
    "Sum((m[i] - mbar)*p[i] + Sum(rate[i, j]*p[j], j, 0, N), i, 0, N) = 0",
    coq=("Motion.motion_keeps_total",),
)
MATRIX_FORM = _MOTION.states(
    model.DYNAMICS,
    "N >= 1; 0 <= i <= N",
    "((M - mbar*I)*p + Mutation*p)[i] = (m[i] - mbar)*p[i] + Sum(rate[i, j]*p[j], j, 0, N)",
    coq=("Motion.motion_matrix_form",),
)
SHIFT = _MOTION.states(
    model.DYNAMICS,
    "N >= 1; 0 <= i <= N",
    "m[i] + c - Sum((m[j] + c)*p[j], j, 0, N) = m[i] - mbar",
    coq=("Motion.motion_shift",),
)

_PERRON = _record(_PAGE, "Lemma 2 (the equilibrium)")
ATTRACTS = _PERRON.states(
    model.DYNAMICS,
    f"N >= 1; {COLUMN_SUMS}; irreducible(Mutation); 0 <= i <= N",
    "Limit(trajectory(i, t), t, oo) = quasispecies[i] > 0",
)
EIGEN_ROW = _PERRON.states(
    model.EQUILIBRIUM,
    f"{FINITE}; 0 <= i <= N",
    "m[i]*p[i] + mu*Sum(Q[i, j]*p[j], j, i - 1, i + 1) = mbar*p[i]",
    coq=("FiniteCorollaries.three_term_rows",),
)
EIGENVECTOR = _PERRON.states(MATRICES, FINITE, "(M + mu*Q)*p = mbar*p", coq=("Eigenproblem.equilibrium_rows",))
MEAN_FITNESS = _PERRON.states(
    model.EQUILIBRIUM, FINITE, "rbar_N = Sum(r[j]*p[j], j, 0, N)", coq=("Eigenproblem.equilibrium_rows",)
)
UNIQUE = _PERRON.states(
    MATRICES,
    f"{FINITE}; (M + mu*Q)*v = x*v; Sum(v[j], j, 0, N) = 1; All(v[j] >= 0, j, 0, N)",
    "v = p",
    coq=("FiniteCorollaries.only_nonnegative_eigenvector",),
)
SYMMETRIC = _PERRON.states(
    model.EQUILIBRIUM,
    f"{FINITE}; N = 2*A; All(r[N - j] = r[j], j, 0, N); 0 <= n <= A",
    "p[A + n] = p[A - n]",
    coq=("Eigenproblem.equilibrium_symmetric",),
)

_SITES = _record(_PAGE, "Lemma 3 (sites and classes)")
FLIPS = _SITES.states(
    model.SITES,
    f"{FINITE}; 0 <= j <= N",
    "rate[j - 1, j] = mu*j; rate[j + 1, j] = mu*(N - j); rate[j, j] = -mu*N",
    coq=("Motion.site_rates",),
)

_MAXIMUM = _record(_PAGE, "Lemma 4 (the maximum principle)")
MAXIMUM_PRINCIPLE = _MAXIMUM.states(
    model.PROFILE, "mu > 0; continuous(r)", f"rbar = {model.SUPREMUM}", coq=("MaximumPrinciple.maximum_principle",)
)

_BACKWARD = _record(_PAGE, "Lemma 5 (the backward term)")
BACKWARD_TERM = _BACKWARD.states(
    model.EQUILIBRIUM, f"{FINITE}; -1 <= s <= 1", "abs((1 - s^2)*P'(s)) <= 2", coq=("Eigenproblem.backward_term_bound",)
)

_RESOLVENT = _record(_PAGE, "Lemma 10 (the eigenvectors and the resolvent)")
SQUARE = _RESOLVENT.states(MATRICES, "N >= 1", "C^2 = 2^N*I", coq=("Krawtchouk.square_of_C",))
EIGENBASIS = _RESOLVENT.states(
    MATRICES,
    "N >= 1",
    "Q = C*Diag(-2*a, a, 0, N)*C^-1",
    coq=("FiniteCorollaries.factors_of_Q", "Spectral.inverse_of_C"),
)
_ENTRY = "N >= 1; 0 <= i <= N; 0 <= j <= N"
INVERSE_ENTRIES = _RESOLVENT.states(
    MATRICES,
    f"{_ENTRY}; u > 0",
    "F[i, j] = 1/2^N*Sum(c[i, k]*c[k, j]/(1 + 2*k*u/N), k, 0, N)",
    coq=("Spectral.inverse_is_F",),
)
DOMINANT = _RESOLVENT.states(model.PARAMETRIC, f"{FINITE}; rbar_N > 0", "other_eigenvalue < rbar_N")

_SINGLE = _record(_PAGE, "Lemma 6 (the single peak at and above its threshold)")
HALFWAY = _SINGLE.states(
    model.SINGLE_PEAK, "mu > 1", "Limit(mean(N)/N, N, oo) = 1/2", coq=("SinglePeakEscape.single_peak_above_threshold",)
)
A_THIRD = _SINGLE.states(
    model.SINGLE_PEAK, "mu = 1", "Limit(mean(N)/N, N, oo) = 1/3", coq=("LimitCorollaries.single_peak_third",)
)

_EULER = _record(_PAGE, "Lemma 7 (the geometric landscape)")
EULER_PRODUCT = _EULER.states(
    LIMIT,
    f"{model.GEOMETRIC}; 0 < mu < 1",
    "p[0] = Limit(P(q^n), n, oo) = Product(1 - mu*q^j, j, 0, oo)",
    coq=("GeometricLaw.geometric_law",),
)

_RAMP = _record(_PAGE, "Lemma 8 (the ramp)", TRUE_LIMIT, _ADDITIVE)
RAMP_MEAN = _RAMP.states(
    LIMIT,
    f"{model.FALLING}; 0 < mu < 1",
    "Sum((1 - a/K)*p[a], a, 0, K - 1) = 1 - mu",
    coq=("Ramp.ramp_normalisation", "Ramp.ramp_limits_exist"),
)
RAMP_FIRST = _RAMP.states(
    model.RAMP,
    "0 < mu < 1",
    "Limit(p_0(K)*exp(mu*K), K, oo) = 1",
    coq=("Ramp.ramp_first_frequency", "Ramp.ramp_limits_exist"),
)
RAMP_POISSON = _RAMP.states(model.RAMP, "0 < mu < 1", "distance = 0")
RAMP_DRIFT = _RAMP.states(
    model.RAMP, "mu = 1/2", "Limit(variation(n^4, n^5), n, oo) = 1", coq=("RampDrift.ramp_not_poisson",)
)

_RADIUS = _record(_PAGE, "Lemma 9 (the radius μ*)")
NORMALISER = "Sum(mu^n/Product(r[k] - r[k + j], j, 1, n), n, 1, oo)"
WITHIN_RADIUS = _RADIUS.states(
    model.SEQUENCE, f"{PEAK}; 0 < mu < mu_star", f"{NORMALISER} < oo", coq=("LimitSolutions.radius_converges",)
)
BEYOND_RADIUS = _RADIUS.states(
    model.SEQUENCE, f"{PEAK}; mu > mu_star", f"1/{NORMALISER} = 0", coq=("LimitSolutions.radius_diverges",)
)
RADIUS_BOUND = _RADIUS.states(
    model.SEQUENCE, f"{PEAK}; All(r[j] >= 0, j, 0, oo)", "mu_star <= r[k]", coq=("LimitSolutions.radius_at_most_peak",)
)

_POWERS = _record(_PAGE, "Lemma 11 (the powers of B)")
STOCHASTIC = _POWERS.states(
    MATRICES, "N >= 1; 0 <= j <= N; k >= 1", "Sum((B^k)[a, j], a, 0, N) = 1", coq=("Spectral.powers_are_stochastic",)
)
PARITY = _POWERS.states(
    MATRICES,
    f"{_ENTRY}; k >= 1",
    "(1 - (-1)^(i + j))*(B^(2*k))[i, j] = 0; (1 + (-1)^(i + j))*(B^(2*k - 1))[i, j] = 0",
    coq=("FiniteCorollaries.parity_of_powers",),
)
HIGH_POWERS = _POWERS.states(
    MATRICES,
    _ENTRY,
    "Limit((B^(2*k))[i, j], k, oo) = (C*D(1)*C^-1)[i, j] = 1/2^N*(1 + (-1)^(i + j))*binomial(N, i);"
    " Limit((B^(2*k - 1))[i, j], k, oo) = (C*D(-1)*C^-1)[i, j] = 1/2^N*(1 - (-1)^(i + j))*binomial(N, i)",
    coq=("FiniteCorollaries.even_and_odd_limits", "Spectral.inverse_of_C"),
)

_ENTRIES = _record(_PAGE, "Lemma 12 (the central entries)")
RECIPROCITY = _ENTRIES.states(
    MATRICES, _ENTRY, "c[i, j]*binomial(N, j) = c[j, i]*binomial(N, i)", coq=("Krawtchouk.symmetry_of_C",)
)
MIDDLE_COLUMN = _ENTRIES.states(
    MIDDLE,
    "A >= 1",
    "Sum(c[i, A]*s^i, i, 0, 2*A) = Sum((-1)^l*binomial(A, l)*s^(2*l), l, 0, A)",
    coq=("CentralEntries.middle_column",),
)
ODD_PRODUCTS = _ENTRIES.states(
    MIDDLE, "0 <= l < A", "c[A, 2*l + 1]*c[2*l + 1, A] = 0", coq=("CentralEntries.middle_products",)
)
EVEN_PRODUCTS = _ENTRIES.states(
    MIDDLE,
    "A >= 1; 0 <= l <= A",
    "c[A, 2*l]*c[2*l, A] = binomial(2*l, l)*binomial(2*(A - l), A - l)",
    coq=("CentralEntries.middle_products",),
)
SPECTRAL_SUM = _ENTRIES.states(
    MIDDLE,
    "A >= 1; k >= 0",
    "b(2*k) = 1/2^(2*A)*Sum(c[A, i]*c[i, A]*(1 - i/A)^(2*k), i, 0, 2*A)",
    coq=("CentralEntries.entry_by_spectrum",),
)
BINOMIAL_SUM = _ENTRIES.states(
    MIDDLE,
    "A >= 1; k >= 0",
    "b(2*k) = 1/2^(2*A)*Sum(binomial(2*l, l)*binomial(2*(A - l), A - l)*(1 - 2*l/A)^(2*k), l, 0, A)",
    coq=("CentralEntries.entry_by_sum",),
)
ARCSINE = _ENTRIES.states(
    MIDDLE,
    "k >= 0",
    "Limit(b(2*k), A, oo) = 1/pi*Integral((1 - 2*x)^(2*k)/sqrt(x*(1 - x)), x, 0, 1)"
    " = 2/pi*Integral(cos(z)^(2*k), z, 0, pi/2) = 1/2^(2*k)*binomial(2*k, k)",
)
APPROXIMATION = _ENTRIES.states(
    MIDDLE,
    "A >= 1; k >= 0",
    "abs(b(2*k) - (2/2^(2*A)*binomial(2*A, A) + 1/pi*Sum((1 - 2*l/A)^(2*k)/sqrt(l*(A - l)), l, 1, A - 1)))"
    " <= 2/sqrt(A)",
    coq=("EntryApproximation.entry_approximation",),
)
WALLIS = _ENTRIES.states(
    model.NUMBERS,
    "n >= 1",
    "abs(1/2^(2*n)*binomial(2*n, n)*sqrt(pi*n) - 1) <= 1/(4*n)",
    coq=("FiniteCorollaries.wallis_error",),
)
PEAK_SERIES = _ENTRIES.states(
    MIDDLE,
    f"A >= 1; mu > 0; {model.CENTRED}",
    "rbar_N = p[A]; rbar_N*p[A] = Sum(u^k/(1 + u)^(k + 1)*b(k)*p[A], k, 0, oo);"
    " rbar_N = Sum(u^(2*k)/(1 + u)^(2*k + 1)*b(2*k), k, 0, oo)",
    coq=("PeakSeries.series_at_peak",),
)

_SERIES = _record(_PAGE, "Lemma 13 (the series in the proof of Lemma 3.10)")
QUOTIENTS = _SERIES.states(
    model.FORMAL,
    "mu > 0; -1 < s < 1",
    "mu*Sum(p[n]*s^n, n, 0, oo)"
    " = rbar*Sum(p[n]*(s^n - 1)/(s - 1), n, 1, oo) - Sum(r[n]*p[n]*(s^n - 1)/(s - 1), n, 1, oo)",
    coq=("LimitSolutions.limit_equation_series",),
)
PARTIAL_SUMS = _SERIES.states(
    model.FORMAL,
    "mu > 0; -1 < s < 1",
    "mu*Sum(p[n]*s^n, n, 0, oo)"
    " = rbar*Sum(p[n]*Sum(s^j, j, 0, n - 1), n, 1, oo) - Sum(r[n]*p[n]*Sum(s^j, j, 0, n - 1), n, 1, oo)",
    coq=("LimitSolutions.limit_equation_3_6",),
)
CONSTANT_TERM = _SERIES.states(
    model.FORMAL,
    "mu > 0",
    "mu*p[0] = rbar*Sum(p[n], n, 1, oo) - Sum(r[n]*p[n], n, 1, oo)"
    " = rbar*(1 - p[0]) - (rbar - r[0]*p[0]) = (r[0] - rbar)*p[0]",
    coq=("LimitSolutions.limit_equation_constant_term",),
)
FIRST_FREQUENCY = _SERIES.states(
    model.FORMAL,
    "mu > 0; p[0] > 0",
    "p[0] = 1/(1 + Sum(mu^n/Product(r[0] - r[j], j, 1, n), n, 1, oo))",
    coq=("LimitSolutions.limit_equation_solution",),
)
PEAK_FREQUENCY = _SERIES.states(
    model.FORMAL,
    "mu > 0; k >= 0; All(p[j] = 0, j, 0, k - 1); p[k] > 0",
    f"p[k] = 1/(1 + {NORMALISER})",
    coq=("LimitSolutions.limit_equation_solution",),
)

_AT_RADIUS = _record(_PAGE, "Lemma 14 (a limit distribution at μ = μ*)")
SQUARES = "r[0] = 4; All(r[j] = 4 - (1 + 1/j)^2, j, 1, oo); mu = 1"
AT_THE_RADIUS = _AT_RADIUS.states(
    LIMIT,
    SQUARES,
    "mu_star = 1; Sum(p[n], n, 0, oo) = 1",
    coq=("ThresholdExamples.limit_at_the_radius", "TrueLimitEquation.limit_solves_equation", _LIMINF),
)
