"""Models for the tests, and an oracle that writes out the whole matrix from its definition."""

from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import comb, prod

from flint import arb, arb_mat, ctx, fmpq

from verify.model.eigen import EigenModel
from verify.model.genotypes import GenotypeModel
from verify.model.landscape import Landscape
from verify.model.rates import SiteRates
from verify.model.request import Request
from verify.numerics.exact import text
from verify.proving import prove


def space(letters):
    return ["".join(genotype) for genotype in product(*letters)]


def genotypes(table, mu, letters=None, **options):
    rows = sorted(table)
    letters = letters or ["".join(sorted(set(site))) for site in zip(*rows, strict=True)]
    fitness = tuple(text(Fraction(table[row])) for row in rows)
    return GenotypeModel(tuple(letters), tuple(rows), fitness, Fraction(mu), **options)


def by_distance(values, alphabet="01"):
    """A table that depends on the distance from 00...0 alone."""
    N = len(values) - 1
    return {row: values[N - row.count(alphabet[0])] for row in space([alphabet] * N)}


def eigen(landscape, mu, mu_back=None, N=None):
    """From a list of values, a formula, or a landscape as it is stored."""
    if isinstance(landscape, list):
        landscape, N = {"type": "list", "values": [text(Fraction(w)) for w in landscape]}, len(landscape) - 1
    elif isinstance(landscape, str):
        landscape = {"type": "formula", "expression": landscape}
    rates = SiteRates(Fraction(mu), Fraction(mu if mu_back is None else mu_back))
    return EigenModel(Landscape.from_json(landscape), N, rates)


def proved(model, digits=20, **asked):
    return prove(model, Request(digits, **asked))


def distance(a, b):
    return sum(x != y for x, y in zip(a, b, strict=True))


def fitness_of(model):
    """By genotype, scaled as the mean fitness is."""
    scale = model.N if model.unscaled and not model.eigen else 1
    return {row: Fraction(value) / scale for row, value in zip(model.genotypes, model.fitness, strict=True)}


def genotype_matrix(model, states):
    fitness, mu, N = fitness_of(model), model.mu, model.N

    def entry(child, parent):
        sites = [(a != b, len(site) - 1) for a, b, site in zip(child, parent, model.letters, strict=True) if site[1:]]
        if model.eigen:
            return fitness.get(parent, 0) * prod(mu / others if differs else 1 - mu for differs, others in sites)
        if child == parent:
            return fitness[child] - mu * len(sites) / N
        return sum(mu / N / others for differs, others in sites if differs) * (distance(child, parent) == 1)

    return [[Fraction(entry(child, parent)) for parent in states] for child in states]


def class_matrix(w, mu, mu_back):
    N, u, v = len(w) - 1, Fraction(mu), Fraction(mu_back)

    def binomial(n, k, chance):
        return comb(n, k) * chance**k * (1 - chance) ** (n - k) if 0 <= k <= n else 0

    return [
        [w[j] * sum(binomial(j, k, v) * binomial(N - j, i - j + k, u) for k in range(j + 1)) for j in range(N + 1)]
        for i in range(N + 1)
    ]


def equilibrium(T):
    """The top eigenvalue and its eigenvector, to over 60 digits, by squaring a matrix with no negative entry."""
    n = len(T)
    shift = 2 * max(abs(entry) for row in T for entry in row) or 1
    with ctx.workprec(900):
        rows = [[Fraction(T[i][j] + shift * (i == j)) for j in range(n)] for i in range(n)]
        power = arb_mat([[arb(fmpq(*entry.as_integer_ratio())) for entry in row] for row in rows])
        for _ in range(480):
            power, before = (power * power).mid(), power
            power = (power / sum(power.entries())).mid()
            if all(abs(a - b) <= b * 1e-200 for a, b in zip(power.entries(), before.entries(), strict=True)):
                break
        p = [_fraction(sum(row)) for row in power.tolist()]
    return sum(T[i][j] * p[j] for i in range(n) for j in range(n)), p


def _fraction(value):
    mantissa, exponent = map(int, value.mid().man_exp())
    return mantissa * Fraction(2) ** exponent if exponent > -(10**5) else Fraction(0)


def assert_tight(interval, value, digits=20):
    """The oracle's value, good to 60 digits, lies in the interval, which has the digits asked for."""
    if abs(value) < Fraction(1, 10**60) and interval.lower < 0 < interval.upper:
        assert interval.width < Decimal("1e-300")
    else:
        assert interval.lower - abs(value) / 10**60 <= value <= interval.upper + abs(value) / 10**60
        assert interval.width <= abs(value) / 10**digits


def assert_same(ours, theirs, digits=20):
    assert ours.lower <= theirs.upper and theirs.lower <= ours.upper
    assert max(ours.width, theirs.width) <= max(abs(ours.upper) / 10**digits, Fraction(1, 10**250))
