"""`certify`: the equilibrium at one sequence length."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from verify.certificate import Certificate
from verify.enclose.chain import Chain
from verify.enclose.fitting import NoRoom
from verify.enclose.solver import PATIENCE, Proof, Request, Solver
from verify.enclose.survey import Site
from verify.errors import Undecided
from verify.model.landscapes import CentralPeak, Geometric, Periodic
from verify.model.model import Model
from verify.model.numbers import class_list, significant_digits
from verify.model.reading import read_model

_CHEAP_LENGTH = 20_000  # up to this N, visiting every class is quick
_DEFAULT_CLASSES = 11
_CANCELLATION_BITS = 1_000
_SHORT_CLOSURES = ("end", "level", "periodic")


def certify(
    landscape: Any,
    N: Any = None,
    mu: Any = None,
    *,
    mu_back: Any = None,
    digits: Any = 30,
    classes: Any = None,
    summaries: bool = False,
    forward: Any = None,
    backward: Any = None,
    unscaled: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Certificate:
    """Enclose the scaled mean fitness and class frequencies of the equilibrium, each to `digits` significant digits.

    Args:
        landscape: the scaled fitness r_i. A name, list or formula as text, the path of a table, a sequence or NumPy
            array of N + 1 values, a SymPy expression in i, N and x, or a function of the class i.
        N: the sequence length. A whole list or a table implies it.
        mu: the mutation rate. Numbers are exact, and a float means the decimal that it prints as.
        mu_back: the backward rate of (2.7), if it differs from `mu`.
        digits: significant digits of every enclosure.
        classes: whose frequencies to enclose: text such as "0:10" (both ends included) or an iterable; `()` for none.
            The default is 0:10, or the central peak's middle eleven, where they are cheap to prove, and otherwise none.
        summaries: also enclose `mean_distance`, `distance_variance` and `mutation_load`.
        forward: with `backward`, the N + 1 rates f_i and b_i of a general birth-death model, in place of `mu`.
        backward: see `forward`.
        unscaled: the landscape gives m_i = N·r_i.
        encoding: a table's text encoding, where it cannot be detected.
        sheet: the sheet of a workbook that holds the table.

    Raises:
        InputError: the request is malformed.
        Undecided: the proof is beyond a limit, which the message names.
    """
    wanted = significant_digits(digits)
    model = read_model(
        landscape, N, mu, mu_back, forward=forward, backward=backward, unscaled=unscaled, encoding=encoding, sheet=sheet
    )
    return certify_model(model, wanted, None if classes is None else class_list(classes, 0, model.N), summaries)


def certify_model(model: Model, digits: int, classes: list[int] | None, summaries: bool = False) -> Certificate:
    """`certify` for a model that has been read already."""
    chain, stored = Chain(model), model.to_json()
    cancellation_limit = _CANCELLATION_BITS + 8 * _input_digits(stored)

    def solve(request: Request, start: Site | None = None) -> Proof:
        return Solver(chain, request, cancellation_limit).solve(start)

    if classes is None:
        proof = _with_cheap_classes(model, Request(digits, [], summaries), solve)
    else:
        proof = solve(Request(digits, classes, summaries))
    return Certificate("equilibrium", stored, proof.claim, proof.witness)


def _with_cheap_classes(model: Model, request: Request, solve: Callable[[Request, Site | None], Proof]) -> Proof:
    """The proof with the default classes, unless they would cost far more than the rest of the request."""
    first = max(0, model.N // 2 - _DEFAULT_CLASSES // 2) if isinstance(model.landscape, CentralPeak) else 0
    classes = range(first, min(model.N + 1, first + _DEFAULT_CLASSES))
    hopeful = replace(request, classes=list(classes), patience=PATIENCE // 20)
    short = model.N <= _CHEAP_LENGTH
    if short or isinstance(model.landscape, CentralPeak | Geometric | Periodic):
        try:
            return solve(replace(hopeful, local=not short), None)
        except NoRoom:
            raise
        except Undecided:
            pass
    proof = solve(request, None)
    # A window that the eigenvalue needs anyway may reach the classes.
    reached = proof.site.first <= classes[0] and classes[-1] <= proof.site.last
    if not short and reached and all(proof.witness[side]["closure"] in _SHORT_CLOSURES for side in ("left", "right")):
        with suppress(Undecided):
            return solve(replace(hopeful, local=True), proof.site)
    return proof


def _input_digits(stored: Any) -> int:
    """The most digits that one number of the model spans. Such a number can cancel about as many of the eigenvalue."""
    if isinstance(stored, str):
        exponent = stored.rpartition("e-")[2]
        return len(stored) + (int(exponent) if exponent != stored and exponent.isdigit() else 0)
    parts = stored.values() if isinstance(stored, dict) else stored[:1_000]
    return max(map(_input_digits, parts), default=0)
