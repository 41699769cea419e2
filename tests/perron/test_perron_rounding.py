"""At a few digits, each bound of the checker holds the exact value of the formula that it stands for."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest
from low_precision import no_ambient_rounding  # noqa: F401
from perron.support import class_matrix, distance, eigen, fitness_of, genotype_matrix, genotypes, space

from verify.checker import Rejected
from verify.checker.arithmetic import LOWER, UPPER, Arithmetic
from verify.checker.perron import limits, statements
from verify.checker.perron.eigen import read_classes
from verify.checker.perron.enclosure import Equilibrium, Matrix
from verify.checker.perron.genotypes import Table
from verify.checker.ranges import Range

CASES = 250


def number(draw, least=1):
    return Fraction(draw.randint(least, 40), draw.choice([1, 10, 7, 13, 17]))


def vector(draw, n):
    return [Decimal(f"{draw.choice([draw.randint(100, 999), 100, 200])}e-2") for _ in range(n)]


def chance(draw):
    return Fraction(draw.randint(0, whole := draw.choice([10, 13, 101])), whole)


def draw_table(draw, monkeypatch, in_generations):
    letters = draw.choice([["01"], ["ACGT"], ["01", "-", "ACG"], ["01", "01"]])
    rows = draw.sample(space(letters), draw.randint(1, len(space(letters))))
    table = {row: number(draw, 1 if in_generations else -40) for row in rows}
    model = genotypes(table, chance(draw), letters, unscaled=draw.random() < 0.5, eigen=in_generations)
    monkeypatch.setattr(limits, "SPACE", draw.choice([0, 100]))
    return model, Table(model.to_json(), Arithmetic(draw.randint(1, 4)))


def product(T, x):
    return [sum(entry * Fraction(value) for entry, value in zip(row, x, strict=True)) for row in T]


def assert_between(lower, values, upper):
    assert all(a <= value <= b for a, value, b in zip(lower, values, upper, strict=True))


def holds(bounds, *values):
    return bounds.lower <= min(values) and max(values) <= bounds.upper


@pytest.mark.parametrize("kind", ["crow-kimura", "eigen", "classes"])
def test_the_matrix(kind, monkeypatch):
    for draw in map(random.Random, range(CASES)):
        if kind == "classes":
            w, mu, mu_back = [number(draw) for _ in range(draw.randint(2, 4))], chance(draw), chance(draw)
            matrix, fitness, _ = read_classes(eigen(w, mu, mu_back).to_json(), Arithmetic(draw.randint(1, 4)))
            T = class_matrix(w, mu, mu_back)
        else:
            model, table = draw_table(draw, monkeypatch, kind == "eigen")
            matrix, fitness, w = table.matrix, table.fitness, fitness_of(model).values()
            T = genotype_matrix(model, model.genotypes)
        x, diagonal = vector(draw, len(T)), [row[i] * (kind == "crow-kimura") for i, row in enumerate(T)]
        inflow = [total - d * Fraction(value) for total, d, value in zip(product(T, x), diagonal, x, strict=True)]
        assert_between(fitness[LOWER], w, fitness[UPPER])
        assert_between(matrix.diagonal[LOWER], diagonal, matrix.diagonal[UPPER])
        assert_between(matrix.inflow(x, LOWER), inflow, matrix.inflow(x, UPPER))


def test_the_enclosure_holds_for_both_ends_of_an_uncertain_matrix():
    accepted = with_absent = 0
    for draw in map(random.Random, range(12 * CASES)):
        n, digits = draw.randint(2, 3), draw.randint(2, 3)
        x, absent = vector(draw, n), [0] * (draw.random() < 0.4)
        y = [0 if i in absent else Fraction(value) for i, value in enumerate(x)]
        # In hundredths, with a diagonal that makes x nearly an eigenvector, and with absent states on the edge.
        low = [[draw.randint(0, 300) * (i != j and i not in absent) for j in range(n)] for i in range(n)]
        low[0][1] *= not absent
        high = [[entry + (i != j and draw.random() < 0.15) for j, entry in enumerate(row)] for i, row in enumerate(low)]
        d = [100 - round(inflow / Fraction(value)) for inflow, value in zip(product(low, y), x, strict=True)]
        d[0] -= draw.randint(0, 4) * bool(absent)
        diagonal = d, [entry + draw.randint(0, 2) for entry in d]
        A = [[[Decimal(f"{entry}e-2") for entry in row] for row in end] for end in (low, high)]

        def mutate(v, end, A=A):
            return [sum(entry * value for entry, value in zip(row, v, strict=True)) for row in A[end]]

        matrix = Matrix(Arithmetic(digits), [[Decimal(f"{e}e-2") for e in end] for end in diagonal], None, mutate, 0)
        T = [
            [[Fraction(entry + ends[i] * (i == j), 100) for j, entry in enumerate(row)] for i, row in enumerate(rows)]
            for rows, ends in zip((low, high), diagonal, strict=True)
        ]
        witness = {"vector": list(map(str, x)), "absent": list(map(str, absent))}
        mean, present = Equilibrium(matrix, witness).mean, [i for i in range(n) if i not in absent]
        above = [total / Fraction(value) for total, value in zip(product(T[UPPER], x), x, strict=True)]
        assert mean.lower <= min(product(T[LOWER], y)[i] / y[i] for i in present) and max(above) <= mean.upper

        # Each entry of the slack is within a few per cent of the least that could serve.
        least, z = Fraction(mean.lower), [Fraction(0)] * n
        z[present[0]] = Fraction(draw.choice([0, 30]))
        for i in present[1:]:
            if least > T[UPPER][i][i]:
                z[i] = Fraction(
                    round((y[i] + product(T[UPPER], z)[i]) / (least - T[UPPER][i][i]) * draw.randint(970, 1040)), 1000
                )
        try:
            blur = Equilibrium(matrix, {**witness, "slack": [f"{value * 1000}e-3" for value in z]}).blur
        except Rejected:
            continue
        accepted, with_absent = accepted + 1, with_absent + bool(absent)
        assert sum(least * z[i] - product(T[UPPER], z)[i] < y[i] for i in present) <= 1
        assert all(above[i] < least and product(T[UPPER], y)[i] == 0 for i in absent)
        error = (Fraction(mean.upper) - least) * max(a / Fraction(b) for a, b in zip(z, x, strict=True))
        assert holds(blur, 1 - error, 1 + error) and error < 1
    assert accepted > CASES and with_absent > CASES / 5


@pytest.mark.parametrize("in_generations", [False, True])
def test_sums_over_genotypes(in_generations, monkeypatch):
    for draw in map(random.Random, range(CASES)):
        model, table = draw_table(draw, monkeypatch, in_generations)
        found, rows = Equilibrium.__new__(Equilibrium), model.genotypes
        found.matrix, found.arithmetic, found.y = table.matrix, table.arithmetic, vector(draw, len(rows))
        found.blur = found.mean = Range(table.arithmetic, (Decimal(1), Decimal(1)))
        p = dict(zip(rows, map(Fraction, found.y), strict=True))
        if in_generations:
            everything = space(model.letters)
            offspring = product(genotype_matrix(model, everything), [p.get(row, 0) for row in everything])
            p = dict(zip(everything, offspring, strict=True))
            assert all(holds(table.share(found, row), p[row]) for row in everything if row not in rows)
        assert holds(found.mass(), mass := sum(p.values()))
        for d, total in enumerate(table.by_distance(found, rows[0])):
            assert holds(total, sum(share for row, share in p.items() if distance(row, rows[0]) == d) / mass)


def test_the_load_needs_both_ends_of_the_fitness():
    fitness, mean = ([Decimal(2)], [Decimal(3)]), Range(Arithmetic(3), (Decimal(1), Decimal(1)))

    def confirm(lower, upper):
        claim = {"mean_fitness": {"lower": "1", "upper": "1"}, "mutation_load": {"lower": lower, "upper": upper}}
        return statements.of_mean_fitness(claim, "", mean, fitness)

    assert confirm("1", "2")
    for ends in (("1.01", "2"), ("1", "1.99")):
        with pytest.raises(Rejected):
            confirm(*ends)


def test_the_fittest_is_not_decided_by_rounded_values():
    for rival in ("0.3334", "1001/3000"):
        table = Table(genotypes({"0": "1/3", "1": rival}, 1).to_json(), Arithmetic(2))
        with pytest.raises(Rejected, match="not a fittest"):
            table.require_fittest("0")
