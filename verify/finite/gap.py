"""The spectral gap λ_N - λ₂, from the top eigenvalues on both sides of one cut (docs/method.md, section 8)."""

import math
from dataclasses import dataclass, replace

from flint import arb, ctx

from verify.certificate.claims import GapWitness
from verify.checker import budget
from verify.errors import InputError, Undecided
from verify.finite import stating
from verify.finite.guess import survey
from verify.finite.guess.fitting import SHORT, affordable_bits
from verify.finite.guess.newton import approx_root, approx_twist
from verify.finite.guess.second import Node, Spectrum
from verify.finite.problem import FIRST_EXTRA, Precision, Problem, checker_digits
from verify.finite.proof.bracket import CUT, is_above, is_below
from verify.finite.strategies import solve
from verify.finite.window import Window
from verify.model.rates import LEFT, RIGHT
from verify.numerics.balls import approx_log2, ball, power_of_two
from verify.numerics.exact import readable, text
from verify.numerics.interval import bounds_around

_MOST_BITS = 150_000  # by which the gap may lie below the rates
_MARGIN_BITS = 8  # between the node's accuracy and the bracket's width


@dataclass(frozen=True)
class Second:
    witness: GapWitness
    sharper: int  # the further bits that the mean fitness needs, since the gap is a small difference


def enclose_second(problem: Problem) -> Second:
    model = problem.model
    if model.N >= budget.WINDOW:
        raise Undecided(f"the gap needs every class, and N = {readable(model.N)} is beyond its limit of 2,000,000")
    bits, guess = problem.bits + FIRST_EXTRA, survey.approx_second(model) if model.N > SHORT else None
    extra = model.N.bit_length() + FIRST_EXTRA  # the gap in a well is about 1/N of the rates
    most = problem.cancellation_limit + min(problem.patience // (2 * model.N), _MOST_BITS) * (not model.is_reducible)
    first, top, twist = solve(replace(problem.mean_alone(), sharper=extra)), None, None
    while True:
        # The checker is charged once for each class here, and twice for those of a window.
        with ctx.workprec(affordable_bits(problem, Precision(bits + _MARGIN_BITS, extra), model.N // 2 + 1)):
            window = Window.of(model, 0, model.N)
            if len(window) - window.lethal < 2:
                raise InputError("only one class is not lethal, so there is no second eigenvalue, and no gap")
            spectrum = Spectrum(window)
            resolution = spectrum.scale * power_of_two(-extra)
            if top is None:
                top = first.mean_fitness()[1]
            else:
                root = approx_root(window, top, twist, ctx.prec, resolution * power_of_two(-_MARGIN_BITS))
                top, twist = root.value, root.twist
            node = spectrum.approx_node(top, resolution, bits + _MARGIN_BITS, guess)
            if node and (witness := _prove(window, node, (top - node.value) * power_of_two(-bits))):
                return Second(witness, math.ceil(max(0, approx_log2(top / (top - node.value)))))
            top = (top + resolution).mid()
        if extra >= most:
            digits = int(extra * math.log10(2))
            raise Undecided(f"the gap is 0, or below the rates by more than the limit of {digits:,} digits")
        extra, guess = min(extra * 3 // 2, most), None


def _prove(window: Window, node: Node, tolerance: arb) -> GapWitness | None:
    digits, k = checker_digits(ctx.prec), min(node.payer, node.neighbour)
    bracket, toll = stating.bracket_around(node.value, tolerance).to_json(), bounds_around(node.toll, digits)["lower"]
    (low, high), paid = stating.ends(bracket), ball(toll)
    fitness = list(window.fitness)
    fitness[node.payer] -= paid
    fitness[node.neighbour] -= window.rate(k, RIGHT) * window.rate(k + 1, LEFT) / paid
    twists = []
    for first, last in (0, k), (k + 1, window.last):
        side = replace(window, fitness=fitness).part(first, last)
        twist = node.twist if first <= node.twist <= last else approx_twist(side, high, node.payer)
        if not (is_above(side, twist, high, CUT) and is_below(side, twist, low)):
            return None
        twists.append(text(twist))
    return {
        "bracket": bracket,
        "digits": text(digits),
        "class": text(node.payer),
        "neighbour": text(node.neighbour),
        "toll": toll,
        "twists": twists,
    }
