"""Each closure alone, at one to three digits, against its formula in docs/method.md and against the true pivots."""

import random
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

import pytest
from finite_oracles import Matrix
from low_precision import draw_closure, draw_model, draw_side, exact_sweep, no_ambient_rounding  # noqa: F401

from verify.checker import Rejected
from verify.checker.finite.chain import LEFT, RIGHT, Chain
from verify.checker.finite.closures import CLOSURES, close
from verify.checker.finite.closures.outside import Outside
from verify.checker.finite.closures.sweep import sweep_from


def level(model, matrix, classes, side, value, witness, closure):
    surplus, back = value - max(matrix.r[i] for i in classes), (matrix.b, matrix.f)[::side][0][classes[::side][0]]
    assert surplus >= 0
    assert closure.loss.lower <= surplus / (back + surplus)
    assert closure.weight is None or closure.weight.upper >= 1 / surplus
    assert all(closure.level.lower <= matrix.r[i] <= closure.level.upper for i in classes)


def periodic(model, matrix, classes, side, value, witness, closure):
    N, mu, mu_back = (Fraction(model[name]) for name in ("N", "mu", "mu_back"))
    floor, y, head = Fraction(witness["floor"]), list(map(Fraction, witness["pivots"])), model["landscape"]["head"]
    tau, eta = min(mu, mu_back) * (N + 1) / (2 * N), value - floor
    for j, r in enumerate(model["landscape"]["period"]):
        assert y[j] <= floor + 2 * tau - (mu + mu_back) / (2 * N) - Fraction(r) - tau**2 / y[(j + 1) % len(y)]
    assert closure.loss.lower <= 1 - matrix.b[classes[0]] / y[(classes[0] - len(head)) % len(y)]
    assert closure.weight.upper >= 2 * (1 + (mu / eta) ** 2) / eta > 0


def dominance(model, matrix, classes, side, value, witness, closure):
    r, f, b = matrix.r, matrix.f, matrix.b
    for j in set(classes) - swept(witness):
        diagonal, beta = value - r[j] + f[j] + b[j], [f[i] * b[i + 1] for i in (j - 1, j) if 0 <= i < len(r) - 1]
        assert diagonal > 0 and diagonal**2 >= 2 * sum(beta)
    if (n := classes[::side][0]) not in swept(witness):
        away, back = (f, b)[::side]
        assert closure.loss.lower <= 1 and (1 - Fraction(closure.loss.lower)) ** 2 >= back[n] / away[n - side]
    assert closure.weight is None


def sweep(model, matrix, classes, side, value, witness, closure):
    """Its formula is the true loss and weight."""
    assert closure.weight is not None


def barrier(model, matrix, classes, side, value, witness, closure):
    r, f, b, head = matrix.r, matrix.f, matrix.b, len(model["landscape"]["head"])
    y = {i: Fraction(witness["pivots"][(i - head) % len(witness["pivots"])]) for i in range(-1, len(r) + 1)}
    for j in (gaps := set(classes) - swept(witness)):
        beta = f[j] * b[j + side] if side == RIGHT and j + 1 < len(r) else b[j] * f[j - 1] * (side == LEFT)
        assert y[j] <= value - r[j] + f[j] + b[j] - beta / y[j + side]
    if (n := classes[::side][0]) in gaps:
        assert closure.loss.lower <= 1 - (b, f)[::side][0][n] / y[n]


def swept(witness):
    return {i for stretch in witness["stretches"] for i in range(int(stretch["first"]), int(stretch["last"]) + 1)}


FORMULAS = {formula.__name__: formula for formula in (level, periodic, dominance, barrier, sweep)}


def test_no_closure_is_left_out():
    assert {*FORMULAS, "end", "binomial", "one-way"} == set(CLOSURES)


def test_one_lethal_class_outside_does_not_empty_the_others():
    model = {"landscape": {"type": "lethal", "head": ["1", "0", "-inf"], "period": []}, "N": "2"}
    chain = Chain({**model, "mu": "1", "mu_back": "1"}, 3)
    closure = close(Outside(chain, RIGHT, 1, 2, Decimal("0.5")), {"closure": "level"})
    # Class 1 has the surplus 1/2 + 1/2 and the pivot 3/2. The closure leaves out its loss to class 2.
    assert Fraction(1, 2) <= closure.loss.lower <= Fraction(2, 3) <= closure.weight.upper <= 2


@pytest.mark.parametrize("name", FORMULAS)
def test_loss_and_weight(name):
    draw, compared, close_to_truth = random.Random(2), 0, 0
    while compared < {"periodic": 80, "barrier": 200}.get(name, 700):
        model, matrix = draw_model(draw)
        side, _, classes, value = draw_side(draw, matrix)
        witness = draw_closure(draw, model, classes[0], classes[-1], value, name)
        with suppress(Rejected):
            closure = close(Outside(Chain(model, draw.randint(1, 3)), side, classes[0], classes[-1], value), witness)
            _, loss, weight = exact_sweep(matrix, classes, side, Fraction(value), 0)
            assert closure.loss.lower <= loss, (model, witness)
            assert closure.weight is None or closure.weight.upper >= weight, (model, witness)
            FORMULAS[witness["closure"]](model, matrix, classes, side, Fraction(value), witness, closure)
            compared += witness["closure"] == name
            close_to_truth += witness["closure"] == name and closure.loss.lower > loss - Fraction(1, 4)
    assert close_to_truth > compared / 10


def test_the_binomial_closure_bounds_the_loss_and_the_law_from_both_sides():
    draw, compared, sharp = random.Random(3), 0, 0
    while compared < 400:
        N, mu, mu_back = draw.randint(1, 7), Fraction(draw.randint(1, 30), 7), Fraction(draw.randint(1, 30), 10)
        n, value = draw.randint(1, N), Decimal(f"{draw.randint(-9, 9)}e-{draw.randint(1, 6)}")
        matrix, landscape = Matrix.kimura([0] * (N + 1), mu, mu_back), {"type": "periodic", "head": [], "period": ["0"]}
        chain = Chain({"landscape": landscape, "N": str(N), "mu": str(mu), "mu_back": str(mu_back)}, draw.randint(1, 4))
        with suppress(Rejected, ArithmeticError):
            closure = close(Outside(chain, RIGHT, n, N, value), {"closure": "binomial"})
            pivots, loss, _ = exact_sweep(matrix, range(n, N + 1), RIGHT, Fraction(value), 0)
            assert closure.loss.lower <= loss <= closure.loss.upper
            scale, inflow, law = closure.tail.scale(chain.enclose(value), chain.enclose(1)), 1, {}
            for j, pivot in enumerate(reversed(pivots), n):
                law[j] = inflow / pivot
                inflow = law[j] * matrix.f[j]
            truths = [(closure.tail.at(j), law[j]) for j in reversed(law)]
            truths += [(closure.tail.moment(k), sum(p * j**k for j, p in law.items())) for k in range(3)]
            assert all((scale * found).lower <= truth <= (scale * found).upper for found, truth in truths)
            compared += 1
            sharp += Fraction(closure.loss.upper) - Fraction(closure.loss.lower) <= abs(loss) / 10
    assert sharp > 40


def test_a_sweep_takes_the_safe_end_of_a_rate_and_of_the_loss_before_it():
    """Every other step is exact here, so nothing else leaves room."""
    model = {"landscape": {"type": "list", "values": ["0"] * 3}, "N": "2"}
    chain = Chain({**model, "forward": ["1", "100/3", "0"], "backward": ["0", "1", "1"]}, 2)
    assert sweep_from(Outside(chain, RIGHT, 1, 2, Decimal(0)), chain.enclose(1)).weight >= Fraction(103, 3)
    assert sweep_from(Outside(chain, RIGHT, 1, 1, Decimal(0)), chain.enclose(0).through(1)).loss.is_zero
