"""Small random models and closures, with their exact pivots, for tests of the checker at a few digits."""

from decimal import ROUND_FLOOR, Context, localcontext
from fractions import Fraction

import pytest
from finite_oracles import Matrix

from verify.checker.finite.chain import LEFT, RIGHT

FORMULAS = {
    "(1 - 2*x)**2": lambda x: (1 - 2 * x) ** 2,
    "abs(3*x - 1)": lambda x: abs(3 * x - 1),
    "1 - x": lambda x: 1 - x,
}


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


def draw_closure(draw, model, first, last, value, name=None):
    if first > last:
        return {"closure": "end"}
    name = name or draw.choice(["level", "sweep", "dominance", "barrier", "periodic", "periodic"])
    if name == "periodic":
        if "period" not in model["landscape"] or "mu" not in model or first == 0:
            return {"closure": "level"}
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
    stretches = draw.choice([[], [{"first": str(draw.choice([first, a])), "last": str(b)}]])
    if name == "barrier" and "period" in model["landscape"]:
        pivots = [f"{draw.uniform(0.1, 2):.4f}" for _ in model["landscape"]["period"]]
        return {"closure": name, "pivots": pivots, "stretches": stretches}
    if name in ("barrier", "dominance"):
        return {"closure": "dominance", "stretches": stretches}
    return {"closure": name}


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
