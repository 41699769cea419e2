"""`limit`, `converge` and `series`."""

from verify import progress
from verify.api.naming import read_named
from verify.api.results import Convergence, Limit, Series, present
from verify.asymptotic import converge as bands
from verify.asymptotic import limit as limits
from verify.asymptotic import series as appendix
from verify.checker.asymptotic.series import LAST_FORMULA, LAST_MATRIX
from verify.checker.asymptotic.tails import LAST_CLASS
from verify.errors import InputError
from verify.numerics.exact import Number, exact, whole
from verify.reading.arguments import Numbers, class_list, mutation_rate, sequence_length, significant_digits
from verify.reading.models import LandscapeLike, site_rates


@progress.job("proving")
def limit(
    landscape: LandscapeLike,
    mu: Number,
    *,
    mu_back: Number | None = None,
    alphabet: Number | None = None,
    digits: Number = 30,
    classes: Numbers | None = None,
) -> Limit:
    """Enclose the true limit of the mean fitness and the frequencies as N → ∞, with the thresholds and the phase.

    Args:
        landscape: a name, a list with a repeating tail, a bounded formula in i alone, or a formula in x (for which
            only the mean fitness is given).
        mu: the mutation rate.
        mu_back: the backward rate of (2.7), if it differs from `mu`.
        alphabet: the number K of letters at a site, in place of `mu_back`, which is then mu/(K - 1).
        digits: significant digits of every enclosure. A periodic tail's short rational results are exact.
        classes: whose frequencies to enclose: text such as "0:10" or an iterable; `()` for none. The central peak's
            are counted from the centre. The default is 0:10, and the fittest class with the five after it.

    Raises:
        InputError: the request is malformed.
        Undecided: the proof is beyond a limit, which the message names.
    """
    shape, given = read_named(landscape)
    rates, wanted = site_rates(mu, mu_back, alphabet), significant_digits(digits)
    chosen = None if classes is None else class_list(classes, -shape.origin(2 * LAST_CLASS), LAST_CLASS)
    return present(limits.limit(shape, rates.mu, wanted, chosen, rates.mu_back), given)


@progress.job("proving")
def converge(
    landscape: LandscapeLike,
    mu: Number,
    from_N: Number,
    *,
    mu_back: Number | None = None,
    alphabet: Number | None = None,
    classes: Numbers | None = None,
) -> Convergence:
    """Enclose the mean fitness, its rate of convergence and class frequencies for every N ≥ `from_N` at once.

    Args:
        landscape: the central peak (for which N is even, and the rates equal), the geometric landscape, a list with a
            repeating tail, or a bounded formula in i alone.
        mu: the mutation rate. It must lie below the threshold that `limit` gives; for a formula or unequal rates,
            below every gap that the tail approaches.
        from_N: the least sequence length covered.
        mu_back: the backward rate of (2.7), if it differs from `mu`.
        alphabet: the number K of letters at a site, in place of `mu_back`, which is then mu/(K - 1).
        classes: whose frequencies to enclose, as for `limit`. They must exist at N = `from_N`.

    Raises:
        InputError: the request is malformed.
        Undecided: `from_N` is too small (the message names one that works), or mu is not below the threshold.
    """
    shape, given = read_named(landscape)
    rates, N0 = site_rates(mu, mu_back, alphabet), sequence_length(from_N, "from_N")
    origin = shape.origin(N0 + 1)  # the central peak's first length may be N0 + 1
    last = min(bands.LAST_CLASS, origin or N0)
    chosen = None if classes is None else class_list(classes, -min(origin, last), last)
    return present(bands.converge(shape, rates.mu, N0, chosen, rates.mu_back), given)


@progress.job("proving")
def series(
    A: Number | None = None,
    k: Numbers | None = None,
    *,
    mu: Number | None = None,
    digits: Number = 30,
    N: Number | None = None,
    u: Number | None = None,
) -> Series:
    """Evaluate the paper's appendix exactly. The arguments given choose what is claimed.

    Args:
        A: half the sequence length of the central peak. Without it, b^(2k) is given as a `formula` in A.
        k: one index, for the `value` of b^(2k)_{A,A} and its `distance` from C(2k,k)/4^k; or several, as text such as
            "0:10" or an iterable, for a list of `terms`.
        mu: with A, sum the series of Approach B with a proved tail, and solve it for the `mean_fitness`.
        digits: significant digits of that mean fitness.
        N: on its own, the size for Approach A's matrix `C`.
        u: with N, also give the matrix `F` at this value of the parameter.

    Raises:
        InputError: the request is malformed.
        Undecided: the work is beyond a limit, which the message names.
    """
    wanted = significant_digits(digits)
    if N is not None or u is not None:
        if N is None or any(other is not None for other in (A, k, mu)):
            raise InputError(
                "N, with or without u, gives the matrices of Approach A; it does not go with A, k or mu. "
                "For the series, give A = N/2 instead"
            )
        return present(appendix.approach_a(whole(N, "N", 1, LAST_MATRIX), None if u is None else exact(u, "u")))
    if A is None and k is not None and mu is None:
        return present(appendix.in_general(whole(k, "without A, k", 0, LAST_FORMULA)))
    if A is None or (k is None and mu is None):
        raise InputError("give A with k or mu or both; or k alone, for a formula in A; or N, for Approach A")
    half = sequence_length(A, "A")
    sequence_length(2 * half, "N = 2A")
    return present(appendix.approach_b(half, k, None if mu is None else mutation_rate(mu), wanted))
