"""Ties, split spaces, extreme sizes, each kind of request, and what is refused."""

import random
from decimal import Context, localcontext
from fractions import Fraction

import pytest
from perron.support import (
    assert_same,
    assert_tight,
    by_distance,
    class_matrix,
    eigen,
    equilibrium,
    genotypes,
    proved,
    space,
)

import verify
from verify.errors import InputError, Undecided
from verify.model.genotypes import GenotypeModel
from verify.model.request import BULK_REST

SQUARE = {"00": 1, "01": "0.9", "10": "0.1", "11": "0.5"}
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"


def random_table(letters, seed=0):
    draw = random.Random(seed)
    return {row: Fraction(draw.randrange(10**6), 10**6) for row in space(letters)}


def test_two_known_values():
    square = proved(genotypes(SQUARE, "0.1", unscaled=True))
    assert 2 * float(square.mean_fitness) == pytest.approx(0.875931692581838, abs=1e-15)
    assert float(square.genotypes["00"]) == pytest.approx(0.528776432238385, abs=1e-15)
    peak = proved(eigen([2, 1, 1, 1, 1], "0.1"), 30)
    assert abs(peak.mean_fitness.lower - Fraction("1.384530277886372166610322")) < 1e-24
    assert abs(peak.frequencies[0].lower - Fraction("0.384530277886372166610322")) < 1e-24


@pytest.mark.parametrize(("N", "mu"), [(4, "1e-40"), (8, "1e-3")])
@pytest.mark.parametrize("tilt", [0, Fraction(1, 10**30), Fraction(1, 10**200)])
def test_twin_peaks(N, mu, tilt):
    values = [1, *[0] * (N - 1), 1 - tilt]
    ours = proved(genotypes(by_distance(values), mu))
    theirs = verify.certify(values, mu=mu, digits=20, classes=range(N + 1))
    for i in range(N + 1):
        assert_same(ours.frequencies[i], theirs.frequencies[i])


def test_twin_peaks_in_eigens_model():
    certificate = proved(eigen("1 + (1 - 2*x)**2", "1e-4", N=30), classes=[0, 30])
    assert_same(certificate.frequencies[0], certificate.frequencies[30])
    assert 0.4 < certificate.frequencies[0] < 0.5 and int(certificate.witness["digits"]) > 80


def test_many_peaks_that_nearly_tie():
    table = dict.fromkeys(space(["01"] * 6), 0)
    table.update(dict.fromkeys(peaks := ["000000", "001111", "110011", "111100"], 1))
    certificate = proved(genotypes(table, "1e-6"), genotypes=4)
    assert list(certificate.genotypes) == peaks
    for peak in peaks:
        assert_same(certificate.genotypes[peak], certificate.genotypes[peaks[0]])


def test_many_peaks_that_come_close():
    draw = random.Random(3)
    certificate = proved(genotypes({row: Fraction(10) ** draw.randint(-20, 6) for row in space(["01"] * 10)}, "0.9"), 5)
    assert 10**6 - 0.9 < certificate.mean_fitness < 10**6 and len(certificate.genotypes) == 10


def test_fitness_of_many_magnitudes_on_many_letters():
    for draw in map(random.Random, range(6)):
        table = {row: Fraction(10) ** draw.randint(-20, 6) for row in space([AMINO_ACIDS[:13]] * 2)}
        assert 10**6 - 1e-5 < proved(genotypes(table, "1e-5"), 15, genotypes=1).mean_fitness < 10**6


def test_a_near_tie_beyond_the_limit_is_named(monkeypatch):
    monkeypatch.setattr("verify.perron.precision.NEAR_TIE", 100)
    model = genotypes(by_distance([1, 0, 0, 0, 0, 0, 1]), "1e-99")
    assert proved(model).frequencies == {}
    with pytest.raises(Undecided, match=r"too close.*beyond the limit.*mean fitness alone"):
        proved(model, genotypes=1)


@pytest.mark.parametrize(
    ("table", "mu", "mean"),
    [
        ({"000": 1, "111": 1}, 1, 0),
        ({"0000": 1, "0001": 1, "1111": "5/4"}, 1, Fraction(1, 4)),  # two shapes
        ({row + end: 1 for row in space(["01"] * 8) if row.count("1") % 2 for end in "01"}, 9, -7),  # 128 pairs
        (by_distance([1] * 9), 0, 1),
    ],
)
def test_parts_that_tie_leave_the_mean_fitness_alone(table, mu, mean):
    certificate = proved(model := genotypes(table, mu))
    assert_tight(certificate.mean_fitness, mean)
    assert certificate.claim.keys() == {"mean_fitness", "frequencies"} and "slack" not in certificate.witness
    for asked in ({"genotypes": 1}, {"classes": [0]}, {"summaries": True}):
        with pytest.raises(Undecided, match="mutation does not join"):
            proved(model, **asked)


def test_the_fittest_genotype_may_be_outside_the_population():
    table = {"0000": 1, "0001": 1, "1111": Fraction(5, 4) - Fraction(1, 10**100)}
    certificate = proved(genotypes(table, 1), genotypes=["0000", "1111", "0110"])
    assert certificate.fittest == "1111" and certificate.frequencies[0] == 0
    assert certificate.genotypes["1111"] == 0 == certificate.genotypes["0110"]
    assert_tight(certificate.genotypes["0000"], Fraction(1, 2))


@pytest.mark.parametrize("in_generations", [False, True])
@pytest.mark.parametrize("mu", ["1e-60", "0.02", "0.9"])
def test_the_whole_space_and_the_rows_alone_agree(in_generations, mu, monkeypatch):
    table = random_table(["01", "ACG", "-", "01", "ACGT", "ACG"])
    for row in random.Random(1).sample(sorted(table), 10):
        del table[row]
    model = genotypes(table, mu, eigen=in_generations)
    whole = proved(model, 10, genotypes="all")
    monkeypatch.setattr("verify.checker.perron.limits.SPACE", 0)
    assert proved(model, 10, genotypes="all").claim == whole.claim


@pytest.mark.parametrize("in_generations", [False, True])
def test_few_rows_of_a_vast_space(in_generations):
    rows, u = ["A" * 30, "A" * 29 + "C", "Y" * 30], Fraction(1, 100)
    model = genotypes(dict(zip(rows, (2, 2, 1), strict=True)), u, [AMINO_ACIDS] * 30, eigen=in_generations)
    certificate = proved(model, genotypes=[*rows, "C" * 30])
    if in_generations:
        assert abs(certificate.mean_fitness.lower - 2 * (1 - u) ** 29 * (1 - u + u / 19)) < 1e-20
        assert 0 < certificate.genotypes["C" * 30] < 1e-90
        assert abs(sum(share.lower for share in certificate.frequencies.values()) - 1) < 1e-20
    else:
        assert_tight(certificate.mean_fitness, 2 - u + u / 30 / 19)
        assert certificate.genotypes["C" * 30] == 0 == certificate.genotypes["Y" * 30]


@pytest.mark.parametrize("offset", [0, Fraction(1, 10**80), -Fraction(1, 10**400)])
def test_a_mean_fitness_at_or_near_zero(offset):
    table = {"0": Fraction(1, 2) + offset, "1": -1 + offset}  # with mu = 1 its eigenvalue is the offset
    mean = proved(genotypes(table, 1)).mean_fitness
    assert_tight(mean, offset)
    assert (mean.lower < 0 < mean.upper) == (offset == 0)


@pytest.mark.parametrize(
    ("landscape", "w"),
    [
        ({"type": "additive"}, [1 - Fraction(i, 6) for i in range(7)]),
        ({"type": "central-peak"}, [0, 0, 0, 1, 0, 0, 0]),
        ({"type": "periodic", "head": ["3"], "period": ["0", "1/3"]}, [3, *[0, Fraction(1, 3)] * 3]),
        ({"type": "lethal", "head": ["2", "-inf"], "period": ["1"]}, [2, 0, 1, 1, 1, 1, 1]),
        ("sqrt(2*i*i)*sqrt(2)", range(0, 14, 2)),
        ("log(exp(1e-30*(1 + i)))*1e30", range(1, 8)),
    ],
)
def test_families_of_landscapes(landscape, w):
    certificate = proved(eigen(landscape, "1/10", "1/30", N=6))
    mean, p = equilibrium(class_matrix(w, "1/10", "1/30"))
    assert_tight(certificate.mean_fitness, mean)
    assert_tight(certificate.frequencies[6], p[6])


def test_default_classes_of_eigens_model():
    assert list(proved(eigen({"type": "central-peak"}, "0.01", N=20)).frequencies) == list(range(5, 16))
    assert list(proved(eigen({"type": "additive"}, "0.01", N=20)).frequencies) == list(range(11))


@pytest.mark.parametrize("model", [eigen("exp(-8*x**2)", "0.01", N=40), genotypes(by_distance([1] + [0] * 7), "0.05")])
def test_the_bulk_is_all_but_a_millionth_and_little_more(model):
    certificate = proved(model, 2, classes="bulk")
    assert 1 - BULK_REST < certificate.bulk <= 1 and len(certificate.frequencies) < model.N
    assert certificate.bulk.upper - min(share.lower for share in certificate.frequencies.values()) < 1 - BULK_REST / 2


def test_choosing_genotypes():
    model = genotypes(random_table(["01"] * 5), "0.3")
    everything = proved(model, genotypes="all").genotypes
    commonest = sorted(everything, key=lambda row: -everything[row].lower)
    assert list(everything) == list(model.genotypes)
    assert list(proved(model).genotypes) == commonest[:10]
    assert list(proved(model, genotypes=99).genotypes) == commonest
    plain = proved(model, classes=[], genotypes=0)
    assert plain.claim.keys() == {"mean_fitness", "frequencies"} and plain.witness.keys() == {"digits", "vector"}


def test_the_same_request_gives_the_same_bytes_in_any_decimal_context():
    model = genotypes(random_table(["01"] * 8), 1)
    first = proved(model, summaries=True).dumps()
    with localcontext(Context(prec=1, traps=list(Context().traps))):
        assert proved(model, summaries=True).dumps() == first


@pytest.mark.parametrize(
    ("model", "asked", "cause"),
    [
        (genotypes({"0": 1, "1": -1}, "0.1", eigen=True), {}, "'1' has a negative"),
        (eigen("1 - 2*x", "0.1", N=4), {}, "class 3 has a negative"),
        (eigen([0, 0], "0.1"), {}, "no population"),
        (eigen("1 - x", 1, 0, N=90), {}, "no population"),
        (eigen([1, 0], 1, "0.5"), {}, "no population"),
        (eigen([1, 1], 2), {}, "mu is a site's error probability"),
        (eigen([1, 1], "0.1", 2), {}, "mu_back is a site's error probability"),
        (genotypes(SQUARE, 2, eigen=True), {}, "error probability"),
        (genotypes(SQUARE, -1), {}, "must not be negative"),
        (genotypes({"0\n": 1}, 1), {}, "cannot be printed"),
        (genotypes(SQUARE, 1), {"genotypes": ["0"]}, "length, 2"),
        (genotypes(SQUARE, 1), {"genotypes": ["0A"]}, "'A' at site 2"),
        (genotypes(SQUARE, 1), {"gap": True}, "'gap'"),
        (eigen([1, 1], "0.1"), {"ancestors": True}, "'ancestors'"),
        (eigen([1, 1], "0.1"), {"genotypes": 3}, "needs a table of genotypes"),
    ],
)
def test_bad_input(model, asked, cause):
    with pytest.raises(InputError, match=cause):
        proved(model, **asked)


@pytest.mark.parametrize(
    ("model", "digits", "cause"),
    [
        (eigen("1", "0.1", N=1001), 10, "limit of 1,000"),
        (eigen("1", "0.1", N=1000), 5000, "more work than the limit"),
        (GenotypeModel(("01",), ("0",) * (2**20 + 1), (), Fraction(1)), 10, "limit of 1,048,576"),
        (genotypes({f"{i:040b}": 1 for i in range(8000)}, "0.1", ["01"] * 40, eigen=True), 10, "checker's limit"),
    ],
)
def test_beyond_a_limit(model, digits, cause):
    with pytest.raises(Undecided, match=cause):
        proved(model, digits)
