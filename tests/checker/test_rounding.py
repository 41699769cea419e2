"""At one to four digits every rounding shows, so each bound that the checker derives meets the exact value here."""

import json
import random
from contextlib import suppress
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal, localcontext
from fractions import Fraction

from low_precision import draw_closure, draw_model, draw_side, exact_sweep, no_ambient_rounding, rounded  # noqa: F401

from verify import checker
from verify.checker.arithmetic import LOWER, UPPER
from verify.checker.finite import equilibrium
from verify.checker.finite.chain import Chain
from verify.checker.finite.distribution import Distribution
from verify.checker.finite.pivots import arm, eliminate
from verify.checker.finite.window import Window

WIDE = {"lower": "-1e99", "upper": "1e99"}
ERROR = Fraction(1, 10**60)  # of the oracle's equilibrium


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


def test_the_rate_out_of_the_twist_keeps_both_ends():
    """Without selection p_1/p_0 = f_0/b_1, and nothing else is rounded."""
    model = {"landscape": {"type": "list", "values": ["0", "0"]}, "N": "1"}
    chain, end = Chain({**model, "forward": ["1/3", "0"], "backward": ["0", "1"]}, 1), {"closure": "end"}
    witness = {"bracket": {"lower": "0", "upper": "0"}, "twist": "0", "window": {"first": "0", "last": "1"}}
    window = Window(chain, {**witness, "left": end, "right": end}, needs_vector=True)
    assert Distribution(window).vector[1].bounds == (Decimal("0.3"), Decimal("0.4"))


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
