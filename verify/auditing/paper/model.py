"""The settings of the claims: what each name means, with the definitions that proofs start from."""

from verify.auditing.records import Setting

NUMBERS = Setting("numbers", "Every letter is an arbitrary number, and every function an arbitrary smooth one.")

DYNAMICS = Setting(
    "the equations of motion",
    "There are N + 1 alleles with the fitness values m and the frequencies p, which sum to 1. The rate from j to i is "
    "μ_ij, which is not negative for i ≠ j. "
    "M is diag(m), the script M is the matrix of the rates, and m̄ is the mean of m. The trajectory is the "
    "solution of (1.1) from p, and the quasispecies is the normalised top eigenvector of the sum of the two matrices.",
    fixed="N",
    defined="mbar",
    matrices="M I Mutation",
    vectors="p",
)
SITES = Setting(
    "sites",
    "Each of N sites flips at the rate μ. μ_ij is the rate at which a sequence with j ones moves to the class with i "
    "ones, and μ_jj is minus the rate at which it leaves its class.",
    fixed="N mu",
)

SCHEME = Setting(
    "the scheme (1.3)", "The rates μ_ij are those of (1.3), and Q is their matrix over μ.", fixed="N mu", arrays="Q"
)
_COLUMN = "0 <= j <= N"
RATES = (
    SCHEME.define("rate[j - 1, j] = mu*j; rate[j + 1, j] = mu*(N - j); rate[j, j] = -mu*N", _COLUMN),
    SCHEME.define("rate[i, j] = 0", f"{_COLUMN}; (i - j)^2 >= 4"),
    SCHEME.define("Q[i, j] = rate[i, j]/mu", "mu > 0"),
)

EQUILIBRIUM = Setting(
    "the equilibrium",
    "At the length N, for the scaled fitness values r, p is the one positive solution of the rows below with sum 1, "
    "and r̄_N is its eigenvalue.",
    (SCHEME,),
    defined="rbar_N mbar",
    arrays="M m p r",
    domains={
        **dict.fromkeys(["rbar_N", "mbar", "P()", "P'()", "r∘P()", "m∘P()", "QP()"], "N >= 1; mu > 0"),
        "p[]": "N >= 1; mu > 0; -1 <= s <= N + 1",
    },
)
FINITE = "N >= 1; mu > 0"
ROW = EQUILIBRIUM.define(
    "(rbar_N + mu - r[i])*p[i] = mu*(N - i + 1)/N*p[i - 1] + mu*(i + 1)/N*p[i + 1]", f"{FINITE}; 0 <= i <= N"
)
POSITIVE = EQUILIBRIUM.define("p[i] > 0", f"{FINITE}; 0 <= i <= N")
OUTSIDE = EQUILIBRIUM.define("p[-1] = 0; p[N + 1] = 0")
NORMALISED = EQUILIBRIUM.define("Sum(p[i], i, 0, N) = 1", FINITE)
UNSCALED = EQUILIBRIUM.define("m[i] = N*r[i]; mbar = N*rbar_N")
POLYNOMIAL = EQUILIBRIUM.define("P(s) = Sum(p[i]*s^i, i, 0, N)")
SLOPE = EQUILIBRIUM.define("P'(s) = Sum(i*p[i]*s^(i - 1), i, 1, N)")
WEIGHTED = EQUILIBRIUM.define("r∘P(s) = Sum(r[i]*p[i]*s^i, i, 0, N); m∘P(s) = Sum(m[i]*p[i]*s^i, i, 0, N)")
OPERATOR = EQUILIBRIUM.define("QP(s) = Sum(p[j]*Sum(Q[i, j]*s^i, i, j - 1, j + 1), j, 0, N)", "s != 0")

GROWING = Setting(
    "growing N",
    "There is a landscape for each N. The names with the index ∞ are whatever limits the hypotheses give them as.",
    (EQUILIBRIUM,),
    defined="rbar",
)

MATRICES = Setting(
    "the appendix's matrices",
    "Column a of C = (c_ka) holds the coefficients of (1 − s)^a·(1 + s)^(N − a). F is the inverse of I − uS, D(±1) is "
    "diag(1, 0, …, 0, ±1), and v is an arbitrary vector.",
    (EQUILIBRIUM,),
    matrices="M Q S R B I C F F() D()",
    vectors="p v",
    parameters="u",
    domains={"F[]": "N >= 1; u >= 0"},
)
BY_NAME = MATRICES.define("I = Diag(1, a, 0, N); M = Diag(m[a], a, 0, N); S = Q/N; R = M/N; B = S + I")
WALK = MATRICES.define("B[i, j] = Q[i, j]/N + (1 if i = j else 0)", f"{FINITE}; {_COLUMN}")
PARAMETRIC = Setting(
    "the parameter u",
    "The parameter u is tied to the equilibrium. The other eigenvalue is the greatest one of F·R, once the mean "
    "fitness is set aside.",
    (MATRICES,),
    defined="u other_eigenvalue",
    domains={"u": "rbar_N != 0", "other_eigenvalue": "rbar_N > 0"},
)
PARAMETER = PARAMETRIC.define("u = mu/rbar_N", "rbar_N != 0")
MIDDLE = Setting(
    "the middle class",
    "b(k) is the entry (A, A) of the k-th power of B.",
    (PARAMETRIC,),
    fixed="A",
    defined="N",
    domains={"b()": "A >= 1; s >= 0"},
)
MIDDLE.define("N = 2*A")

FRACTIONS = Setting(
    "partial fractions",
    "r̄_N is any number. −a < b are the poles of (r̄_N + μ(1 − x) − 1)/(μ(1 − x²) − x), and A and B its residues there.",
    fixed="mu rbar_N",
    defined="a b A B",
    domains=dict.fromkeys("abAB", "mu > 0"),
)
POLES = FRACTIONS.define("a = -Root(mu*(1 - x^2) - x, x, 1); b = Root(mu*(1 - x^2) - x, x, 2)", "mu > 0")
RESIDUES = FRACTIONS.define("rbar_N + mu*(1 - x) - 1 = -mu*(A*(x - b) + B*(x + a))", "mu > 0")
ADDITIVE = Setting(
    "the root W",
    "Now r̄_N is the equilibrium's eigenvalue.",
    (EQUILIBRIUM, FRACTIONS),
    domains={"W()": f"{FINITE}; s >= 0"},
)
ROOT = ADDITIVE.define("W(x) = P(x)^(1/N)", "x >= 0")

SEQUENCE = Setting(
    "infinite sequences",
    "The landscape r and the coefficients p are sequences for which the series below converge absolutely. μ* is the "
    "limit inferior in (3.8), taken from the last maximum of r.",
    defined="mu_star",
    infinite="mu_star",  # the landscape need not be bounded
    arrays="p r",
    domains={"P()": "-1 <= s <= 1", "r∘P()": "-1 <= s <= 1", "P'()": "-1 < s < 1"},
)
SERIES = SEQUENCE.define("P(s) = Sum(p[i]*s^i, i, 0, oo)", "-1 <= s <= 1")
WEIGHTED_SERIES = SEQUENCE.define("r∘P(s) = Sum(r[i]*p[i]*s^i, i, 0, oo)", "-1 <= s <= 1")
SERIES_SLOPE = SEQUENCE.define("P'(s) = Sum(i*p[i]*s^(i - 1), i, 1, oo)", "-1 < s < 1")
LIMIT_EQUATION = "-mu*(1 - s)*P(s) + r∘P(s) = rbar*P(s)"
# Class k is the last maximum.
PEAK = "k >= 0; All(r[j] <= r[k], j, 0, k - 1); All(r[j] < r[k], j, k + 1, oo)"

FORMAL = Setting(
    "a formal solution",
    "p is a distribution that solves (2.5) and (2.6). As power series, the sides agree in each coefficient.",
    (SEQUENCE,),
    fixed="mu",
    defined="rbar",
)
SOLVES = FORMAL.define(LIMIT_EQUATION, "-1 <= s <= 1")
COEFFICIENT = FORMAL.define("-mu*(p[n] - p[n - 1]) + r[n]*p[n] = rbar*p[n]", "n >= 0")
NO_EARLIER = FORMAL.define("p[-1] = 0")

LIMIT = Setting(
    "the true limit",
    "One bounded landscape r is cut off at each N. p and r̄ are the limits of the equilibrium's frequencies and mean "
    "fitness. E is the top of the spectrum of the far tail, and the true threshold μ_c is the rate at which E reaches "
    "the greatest fitness. Z is the normalising sum of (3.7). Nearly periodic means approaching a periodic sequence.",
    (SEQUENCE,),
    fixed="mu",
    defined="rbar mu_c E Z",
    infinite="Z",
    finite="mu_star",
    domains={
        "rbar": "mu > 0",
        "p[]": "mu > 0; s >= 0",
        **{head: f"mu > 0; {where}" for head, where in SEQUENCE.domains.items()},
    },
)
CONVERGENT = "Limit(r[j], j, oo) = c"
PERIODIC = "l >= 1; h >= 0; All(r[j + l] = r[j], j, h, oo)"
CONVERGES = LIMIT.define("nearly_periodic(r)", CONVERGENT)
REPEATS = LIMIT.define("nearly_periodic(r)", PERIODIC)

PROFILE = Setting(
    "a profile",
    "The landscape at the length N is r(i/N), and r̄ is the limit of the mean fitness.",
    fixed="mu",
    defined="rbar",
    domains={"r()": "0 <= s <= 1", "r'()": "0 > 1"},  # a continuous profile need have no slope
)
SUPREMUM = "Sup(r(x) - mu*(1 - 2*sqrt(x*(1 - x))), x, 0, 1)"

CENTRAL = Setting(
    "the central peak's limit",
    "For the central peak and even N, r̄ is the limit of the mean fitness, and u_n that of the frequency at the "
    "distance n from the centre.",
    fixed="mu",
    defined="rbar",
    domains={"rbar": "mu > 0", "u[]": "mu > 0; s >= 0", "U()": "u[1] < s*u[0]; s*u[1] < u[0]"},
)
LAURENT = CENTRAL.define("U(s) = Sum(u[n]*s^n, n, 0, oo) + Sum(u[n]/s^n, n, 1, oo)", "u[1] < s*u[0]; s*u[1] < u[0]")

SINGLE_PEAK = Setting(
    "the single peak", "mean(N) is the mean class at the single peak's equilibrium of length N.", fixed="mu"
)
RAMP = Setting(
    "long ramps",
    "For the ramp of K steps, p_0(K) is the limit of the first frequency as N grows. variation(K, N) is the total "
    "variation distance of the equilibrium from the Poisson law with mean μK. The distance is its limit in N, and "
    "then in K.",
    fixed="mu",
    defined="distance",
    domains={"p_0()": "mu > 0; s >= 1"},
)
POISSON = Setting("the Poisson law", "X is a Poisson variable with the parameter μK.", fixed="mu K")
POISSON_LAW = (
    POISSON.define("exactly(n) = (mu*K)^n/factorial(n)*exp(-mu*K)", "n >= 0"),
    POISSON.define("at_most(n) = Sum(exactly(j), j, 0, n)", "n >= -1"),
)
FIGURE = Setting(
    "a figure",
    "The names with the index N belong to the equilibrium at a length and a rate of the figure, and the others to its "
    "limit.",
    fixed="N",
    defined="rbar rbar_N",
)

# Landscapes, as hypotheses.
GEOMETRIC = "0 < q < 1; All(r[j] = q^j, j, 0, oo)"
FALLING = "K >= 1; All(r[j] = 1 - j/K, j, 0, K - 1); All(r[j] = 0, j, K, oo)"
LINEAR = "All(r[j] = 1 - j/N, j, 0, N)"
CENTRED = "All(r[j] = 0, j, 0, A - 1); r[A] = 1; All(r[j] = 0, j, A + 1, N)"
