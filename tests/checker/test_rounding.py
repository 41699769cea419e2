"""At one to four digits every rounding shows, so each bound that the checker derives meets the exact value here."""

import json
import random
from contextlib import suppress
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal, localcontext
from fractions import Fraction

import pytest
from finite_oracles import Matrix

from verify import checker
from verify.checker.finite import equilibrium
from verify.checker.finite.chain import LEFT, RIGHT, Chain
from verify.checker.finite.closures import close
from verify.checker.finite.closures.outside import Outside
from verify.checker.finite.pivots import LOWER, UPPER, arm, eliminate

FORMULAS = {
    "(1 - 2*x)**2": lambda x: (1 - 2 * x) ** 2,
    "abs(3*x - 1)": lambda x: abs(3 * x - 1),
    "1 - x": lambda x: 1 - x,
}
WIDE = {"lower": "-1e99", "upper": "1e99"}
ERROR = Fraction(1, 10**60)  # of the oracle's equilibrium


@pytest.fixture(autouse=True)
def no_ambient_rounding():
    """A Decimal operator outside the checker's own contexts would round to nearest. Here it raises."""
    with localcontext(Context(prec=1, traps=list(Context().traps))):
        yield


def draw_model(draw):
    def numbers(count, least):
        return [Fraction(draw.randint(least, 30), draw.choice([10, 17])) for _ in range(count)]

    N = draw.choice([1, 2, 3, 5, 8, 14])
    match draw.choice(["periodic", "periodic", "list", "geometric", "formula"]):
        case "periodic":
            head, period = numbers(draw.randint(0, 2), 25), numbers(draw.randint(1, 3), -10)
            landscape = {"type": "periodic", "head": list(map(str, head)), "period": list(map(str, period))}
            r = (head + period * (N + 1))[: N + 1]
        case "list":
            r = numbers(N + 1, -20)
            landscape = {"type": "list", "values": list(map(str, r))}
        case "geometric":
            ratio = Fraction(draw.randint(1, 12), 13)
            landscape, r = {"type": "geometric", "ratio": str(ratio)}, [ratio**i for i in range(N + 1)]
        case _:
            text = draw.choice(sorted(FORMULAS))
            landscape = {"type": "formula", "expression": text}
            r = [FORMULAS[text](Fraction(i, N)) for i in range(N + 1)]
    model = {"landscape": landscape, "N": str(N)}
    if draw.random() < 0.2:
        f, b = [*numbers(N, 1), 0], [0, *numbers(N, 1)]
        return {**model, "forward": list(map(str, f)), "backward": list(map(str, b))}, Matrix(r, f, b)
    mu, other = numbers(2, 1)
    mu_back = draw.choice([mu, other])
    return {**model, "mu": str(mu), "mu_back": str(mu_back)}, Matrix.kimura(r, mu, mu_back)


def rounded(value, digits, rounding):
    return Context(digits, rounding).divide(value.numerator, value.denominator)


def draw_closure(draw, model, first, last, value):
    if first > last:
        return {"closure": "end"}
    if "period" in model["landscape"] and "mu" in model and first > 0 and draw.random() < 0.7:
        period, N = [Fraction(r) for r in model["landscape"]["period"]], int(model["N"])
        mu, mu_back = Fraction(model["mu"]), Fraction(model["mu_back"])
        tau, floor = min(mu, mu_back) * (N + 1) / (2 * N), Fraction(value) - Fraction(draw.randint(1, 30), 100)
        # From either side of the largest pivots that could be right.
        slack, pivots = draw.uniform(-0.1, 0.1), [9.0] * len(period)
        for j in list(range(len(period)))[::-1] * 20:
            diagonal = floor + 2 * tau - (mu + mu_back) / (2 * N) - period[j] - slack
            pivots[j] = max(1e-3, diagonal - tau**2 / pivots[(j + 1) % len(period)])
        return {"closure": "periodic", "floor": str(floor), "pivots": [f"{y:.4f}" for y in pivots]}
    a, b = sorted(draw.randint(first, last) for _ in range(2))
    stretches = draw.choice([[], [{"first": str(a), "last": str(b)}]])
    return draw.choice([{"closure": "level"}, {"closure": "sweep"}, {"closure": "dominance", "stretches": stretches}])


def exact_sweep(matrix, classes, side, value, loss):
    """The pivots, the last loss and the weight; None if a pivot is not positive."""
    away, back = (matrix.f, matrix.b)[::side]
    pivots, weight = [], 0
    for i in classes[::-side]:
        pivots.append(back[i] + value - matrix.r[i] + away[i] * loss)
        if pivots[-1] <= 0:
            return None
        loss, weight = 1 - back[i] / pivots[-1], (1 + away[i] * weight) / pivots[-1]
    return pivots, loss, weight


def draw_side(draw, matrix):
    N, side = len(matrix.r) - 1, draw.choice([LEFT, RIGHT, RIGHT])
    edge = draw.randint(0, N - 1) + (side == LEFT)
    value = rounded(max(matrix.r) + Fraction(draw.randint(-150, 50), 100), 3, ROUND_FLOOR)
    return side, edge, range(edge + 1, N + 1) if side == RIGHT else range(edge), value


def test_elimination_bounds_the_exact_pivots():
    draw, compared = random.Random(1), 0
    for _ in range(6_000):
        model, matrix = draw_model(draw)
        side, _, classes, value = draw_side(draw, matrix)
        chain, loss = Chain(model, draw.randint(1, 3)), Decimal(f"{draw.randint(-9, 10)}e-1")
        rows = arm(chain, classes, side)
        exact = exact_sweep(matrix, classes, side, Fraction(value), Fraction(loss))
        lower, upper = (eliminate(rows, value, loss, end, chain.arithmetic) for end in (LOWER, UPPER))
        assert lower is None or exact is not None
        assert exact is None or upper is not None
        if lower is not None:
            compared += 1
            bounds = zip(*([*pivots, last] for pivots, last, *_ in (lower, exact, upper)), strict=True)
            assert all(a <= b <= c for a, b, c in bounds), model
    assert compared > 1_000


def test_closures_bound_the_exact_loss_and_weight():
    draw, compared = random.Random(2), []
    for _ in range(12_000):
        model, matrix = draw_model(draw)
        side, _, classes, value = draw_side(draw, matrix)
        witness = draw_closure(draw, model, classes[0], classes[-1], value)
        with suppress(checker.Rejected):
            closure = close(Outside(Chain(model, draw.randint(1, 3)), side, classes[0], classes[-1], value), witness)
            _, loss, weight = exact_sweep(matrix, classes, side, Fraction(value), 0)
            assert closure.loss.lower <= loss, (model, witness)
            assert closure.weight is None or closure.weight.upper >= weight, (model, witness)
            compared.append(witness["closure"])
    assert all(compared.count(name) > 100 for name in ("level", "periodic", "sweep", "dominance"))


def test_every_derived_interval_holds_the_true_value(monkeypatch):
    draw, derived, confirmed = random.Random(3), {}, 0
    contains = equilibrium.contains
    monkeypatch.setattr(
        equilibrium, "contains", lambda *arguments: derived.update({arguments[2]: arguments[1]}) or contains(*arguments)
    )
    for _ in range(150):
        model, matrix = draw_model(draw)
        with localcontext(Context()):
            (value, p), summaries = matrix.equilibrium, matrix.summaries
        truth = {f"the frequency of class {i}": frequency for i, frequency in enumerate(p)}
        truth["the mean fitness"], truth["the mutation load"] = value, summaries["mutation_load"]
        truth["the mean distance from class 0"] = summaries["mean_distance"]
        truth["the variance of that distance"] = summaries["distance_variance"]
        for _ in range(60):
            claim, witness = draw_certificate(draw, model, matrix)
            derived.clear()
            with suppress(checker.Rejected):
                equilibrium.confirm(model, claim, witness)
                confirmed += 1
                for what, (lower, upper) in derived.items():
                    assert lower <= truth[what] + ERROR, json.dumps([what, model, witness])
                    assert upper >= truth[what] - ERROR, json.dumps([what, model, witness])
    assert confirmed > 500


def draw_certificate(draw, model, matrix):
    (value, p), N, digits = matrix.equilibrium, len(matrix.r) - 1, draw.choice([1, 2, 2, 3, 3, 4])

    def near(centre, outwards):
        """Usually a little way outwards, and sometimes just on the wrong side."""
        sign = -outwards if draw.random() < 0.15 else outwards
        distance = Fraction(draw.randint(0, 9), 10 ** draw.randint(1, digits + 1)) * (sign == outwards)
        return rounded(centre + sign * (distance + ERROR), digits, ROUND_CEILING if sign > 0 else ROUND_FLOOR)

    twist = p.index(max(p)) if draw.random() < 0.7 else draw.randint(0, N)
    first, last = draw.choice([0, draw.randint(0, twist)]), draw.choice([N, draw.randint(twist, N)])
    lower = near(value, -1)
    claim = {"mean_fitness": WIDE, "frequencies": []}
    witness = {
        "bracket": {"lower": str(lower), "upper": str(near(value, 1))},
        "twist": str(twist),
        "window": {"first": str(first), "last": str(last)},
        "digits": str(digits),
        "left": draw_closure(draw, model, 0, first - 1, lower),
        "right": draw_closure(draw, model, last + 1, N, lower),
    }
    if draw.random() < 0.6:
        claim["frequencies"] = [{"class": str(i), **WIDE} for i in range(first, last + 1)]
        claim.update(mean_distance=WIDE, distance_variance=WIDE)
    if draw.random() < 0.3:
        claim["mutation_load"] = {**WIDE, "upper": str(near(max(matrix.r) - value, 1))}
        witness["fittest"] = str(matrix.r.index(max(matrix.r)))
    return claim, witness
