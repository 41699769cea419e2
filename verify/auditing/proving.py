"""Checks a proof: that a formula follows from its hypotheses and from the facts that the proof cites."""

import ast
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from threading import get_ident
from typing import Any

import sympy

from verify.auditing.algebra import Stuck
from verify.auditing.calculus import require
from verify.auditing.context import Context, Premise, assumed
from verify.auditing.notation import (
    application,
    binding,
    conditions,
    expression,
    letters,
    negation,
    sides,
    substituted,
    wording,
)
from verify.auditing.records import Fact, Proof, Setting, Use


def context(
    setting: Setting,
    hypotheses: Sequence[ast.expr],
    uses: Iterable[Use],
    names: Mapping[str, Any] | None = None,
    more: Iterable[Premise] = (),
) -> Context:
    cited = [premise for use in uses for premise in _premises(use, setting, hypotheses)]
    return Context(setting, [*(one for node in hypotheses for one in assumed(node)), *cited, *more], names)


@lru_cache(32)
def _prepared(setting: Setting, hypotheses: tuple[ast.expr, ...], proof: Proof, _thread: int) -> Context:
    """Formulas with the same hypotheses and proof share what has been worked out. Two threads may not."""
    return context(setting, hypotheses, proof.uses)


def _premises(use: Use, setting: Setting, hypotheses: Sequence[ast.expr]) -> Iterator[Premise]:
    fact = use.fact
    if fact.setting not in setting.lineage:
        raise ValueError(f"{fact.formula} is about {fact.setting.name}, and cannot be cited for {setting.name}")
    if fact.proof and (reason := obstacle(fact)):
        raise ArithmeticError(f"the cited fact {fact.formula} is not proved: {reason}")
    guards = tuple(use.read(fact.hypotheses))
    target = expression(use.target) if use.target else None
    for relation in use.read(fact.formula):
        if use.limit:
            yield from _in_the_limit(relation, guards, setting, hypotheses)
        else:
            variables = frozenset() if use.once else letters(relation) - setting.names("fixed", "defined")
            yield Premise(relation, guards, variables, target, use.once, cited=True)


def _eventually(hypotheses: Iterable[ast.expr], variable: str) -> list[ast.expr]:
    """The hypotheses that a statement on a limit in `variable` may use, for each value of it from 1 on."""
    return [*(one for one in hypotheses if variable not in letters(one)), expression(f"{variable} >= 1")]


def _in_the_limit(
    relation: ast.expr, guards: Sequence[ast.expr], setting: Setting, hypotheses: Sequence[ast.expr]
) -> Iterator[Premise]:
    """An equation for each N, with its parts replaced by the limits that the hypotheses give them."""
    limits = {}
    for one in hypotheses:
        bound = isinstance(one, ast.Compare) and sides(one)[1] == "=" and binding(one.left)
        if bound and (bound[0], bound[2], wording(bound[3][0])) == ("Limit", "N", "oo"):
            assert isinstance(one, ast.Compare)
            if "oo" not in letters(one.comparators[0]):  # only finite limits add and multiply
                limits[wording(bound[1])] = one.comparators[0]

    def limit(node: ast.expr) -> ast.expr:
        if wording(node) in limits:
            return limits[wording(node)]
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub | ast.Mult):
            return ast.BinOp(limit(node.left), node.op, limit(node.right))
        constant = isinstance(node, ast.Name) and node.id not in {"N", *setting.names("defined")}
        require(constant or isinstance(node, ast.Constant), f"no hypothesis gives the limit of {ast.unparse(node)}")
        return node

    each = context(setting, _eventually(hypotheses, "N"), ())
    if isinstance(relation, ast.Compare) and sides(relation)[1] == "=" and all(each.holds(one, {}) for one in guards):
        yield Premise(ast.Compare(limit(relation.left), relation.ops, [limit(relation.comparators[0])]), once=True)


@lru_cache(1024)
def obstacle(fact: Fact) -> str:
    """Why the fact's proof fails, or nothing if it is a proof."""
    try:
        require(fact.proof and conditions(fact.formula), "there is no proof")
        assert fact.proof
        hypotheses = conditions(fact.hypotheses)
        within = _prepared(fact.setting, hypotheses, fact.proof, get_ident())
        require(not within.signs.contradictory(), "the hypotheses contradict each other, or what is cited")
        branches = [
            one
            for case in conditions(fact.proof.split)
            if isinstance(case, ast.Compare)
            for one in (case, negation(case))
        ]
        for branch in [[one] for one in branches] or [[]]:
            _prove(fact.setting, [*hypotheses, *branch], conditions(fact.formula), fact.proof)
    except Stuck as reason:
        return str(reason)
    return ""


def is_quoted(fact: Fact, proof: Proof) -> bool:
    """Whether each relation of the fact is, word for word, a theorem's statement whose hypotheses are met."""
    within = _prepared(fact.setting, conditions(fact.hypotheses), proof, get_ident())
    return all(
        any(
            wording(goal) in map(wording, use.read(use.fact.formula))
            and all(within.holds(one, {}) for one in use.read(use.fact.hypotheses))
            for use in proof.uses
            if use.fact.theorem
        )
        for goal in conditions(fact.formula)
    )


def _prove(setting: Setting, hypotheses: Sequence[ast.expr], goals: Sequence[ast.expr], proof: Proof) -> None:
    if proof.induction:
        return _by_induction(setting, hypotheses, goals, proof, *proof.induction)
    if proof.squeeze:
        return _by_squeezing(setting, hypotheses, goals, proof)
    return _directly(_prepared(setting, tuple(hypotheses), proof, get_ident()), goals)


def _directly(within: Context, goals: Iterable[ast.expr]) -> None:
    for goal in goals:
        within.establish(goal, {}, given=True)


def _by_induction(
    setting: Setting, hypotheses: Sequence[ast.expr], goals: Sequence[ast.expr], proof: Proof, letter: str, start: str
) -> None:
    _directly(_prepared(setting, tuple(hypotheses), proof, get_ident()), [expression(f"{letter} >= {start}")])
    earlier = [Premise(goal, tuple(hypotheses), once=True) for goal in goals]
    for value, extra, known in ((start, "", []), (f"{letter} + 1", f"{letter} >= {start}", earlier)):
        values = {letter: expression(value)}
        uses = [replace(use, letters=(*use.letters, values)) if use.once else use for use in proof.uses]
        moved = [*conditions(extra), *(substituted(one, values) for one in hypotheses)]
        _directly(context(setting, moved, uses, more=known), [substituted(goal, values) for goal in goals])


def _by_squeezing(setting: Setting, hypotheses: Sequence[ast.expr], goals: Sequence[ast.expr], proof: Proof) -> None:
    for goal in goals:
        bound = isinstance(goal, ast.Compare) and sides(goal)[1] == "=" and binding(goal.left)
        if not (bound and isinstance(goal, ast.Compare) and bound[0] == "Limit" and wording(bound[3][0]) == "oo"):
            raise Stuck("only a limit is squeezed")
        _, term, variable, _ = bound
        value, margin = goal.comparators[0], expression(proof.squeeze)
        require(
            not any(isinstance(one, ast.expr) and application(one) for one in ast.walk(value)), "the limit may vary"
        )
        require(not any(variable in letters(one) for one in hypotheses), f"{variable} is not free to grow")
        within = context(setting, _eventually(hypotheses, variable), proof.uses)
        for one in hypotheses:  # p[0] = 1/2 speaks of one N, without showing it
            within.check_binder(one, variable)
        distance = ast.Call(ast.Name("abs"), [ast.BinOp(term, ast.Sub(), value)], [])
        _directly(within, [ast.Compare(distance, [ast.LtE()], [margin])])
        tends = within.value(ast.Call(ast.Name("Limit"), [margin, ast.Name(variable), ast.Name("oo")], []), {})
        require(tends == sympy.S.Zero, "the bound does not tend to 0")
