"""Structural mutants of every claim. `python -m auditing.mutants`, in tests/, judges them all and prints the counts."""

import ast
import copy
import random
import sys
from collections import Counter
from itertools import pairwise

from auditing.oracle import FUNCTIONS, PROPERTIES, free, is_binder, parse, spell, truth
from auditing.worlds import WORLDS

from verify.auditing.paper import CLAIMS
from verify.auditing.proving import obstacle

# What a general function is in one of the paper's examples.
EXAMPLES = {
    "r": ("1 - ({0})", "0*({0})", "1 - ({0})/N"),
    "m": ("N - ({0})",),
    "p": ("(1 - mu)*mu^({0})", "p[0]*mu^({0})"),
    "P": ("(1 - mu)/(1 - mu*({0}))", "({0})^j", "P(1)*({0})"),
    "W": ("(({0}) + a)/(1 + a)",),
    "u": ("u[0]*(sqrt(2) - 1)^({0})",),
}
# Each is 0 at the values that the audit's instances give the letter.
VANISHING = {
    **dict.fromkeys("NAK", "({0} - 1)*({0} - 2)*({0} - 3)*({0} - 4)"),
    **dict.fromkeys("aijkln", "{0}*({0} - 1)*({0} - 2)*({0} - 3)*({0} - 4)"),
    **dict.fromkeys("stuxc", "(5*{0} - 2)*({0} - 1)"),
    "mu": "(2*mu - 1)*(mu - 1)*(mu - 2)*(mu - 3)",
}
SIGNS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Add, ast.Div: ast.Mult}
RELATIONS = {ast.Lt: ast.Gt, ast.LtE: ast.Lt, ast.Gt: ast.Lt, ast.GtE: ast.Gt, ast.NotEq: ast.Eq, ast.Eq: ast.Lt}
LOOSER = {ast.Lt: ast.LtE, ast.Gt: ast.GtE, ast.Eq: ast.GtE}


def read(text):
    return parse(text)[0]


def shifted(node):
    return [read(f"({spell(node)}) {step}") for step in ("+ 1", "- 1")] if "oo" not in spell(node) else []


def changed(node, **fields):
    new = copy.copy(node)
    vars(new).update(fields)
    return new


def one_of(items, place, new):
    return [*items[:place], new, *items[place + 1 :]]


def head_of(node):
    name = node.func if isinstance(node, ast.Call) else node.value if isinstance(node, ast.Subscript) else None
    own = isinstance(name, ast.Name) and not is_binder(node) and name.id not in {*FUNCTIONS, *PROPERTIES}
    return name.id if own else None


def local_changes(node, letters, heads):
    match node:
        case ast.BinOp(left=left, op=op, right=right):
            if not isinstance(op, ast.Add):
                yield "swapped factors", changed(node, left=right, right=left)
            if isinstance(op, ast.Mult) and isinstance(left, ast.BinOp) and isinstance(left.op, ast.Mult):
                yield "swapped factors", changed(node, left=changed(left, right=right), right=left.right)
                yield "swapped factors", changed(node, left=changed(left, left=left.right, right=left.left))
            if type(op) in SIGNS:
                yield "changed operations", changed(node, op=SIGNS[type(op)]())
                yield "changed operations", left
            if isinstance(op, ast.Pow):
                yield from (("shifted indices", changed(node, right=new)) for new in shifted(right))
        case ast.Constant(value=number):
            yield "changed operations", ast.Constant(number + 1)
        case ast.Name(id=name) if name not in ("oo", "pi"):
            yield from (("exchanged symbols", ast.Name(other)) for other in sorted(letters - {name}))
        case ast.Compare(ops=signs):
            for place, sign in enumerate(signs):
                yield "changed operations", changed(node, ops=one_of(signs, place, RELATIONS[type(sign)]()))
        case ast.Subscript(slice=ast.Tuple(elts=indices)):
            yield "exchanged symbols", changed(node, slice=ast.Tuple(indices[::-1]))
            for place, at in enumerate(indices):
                for new in shifted(at):
                    yield "shifted indices", changed(node, slice=ast.Tuple(one_of(indices, place, new)))
        case ast.Subscript(slice=at):
            yield from (("shifted indices", changed(node, slice=new)) for new in shifted(at))
        case ast.Call(args=arguments) if is_binder(node) or head_of(node):
            for place in range(2 * is_binder(node), len(arguments)):
                for new in shifted(arguments[place]):
                    yield "shifted indices", changed(node, args=one_of(arguments, place, new))
    if head := head_of(node):
        field, at = ("func", node.args[0]) if isinstance(node, ast.Call) else ("value", node.slice)
        for other in sorted(name for name, kind in heads if kind is type(node) and name != head):
            yield "exchanged symbols", changed(node, **{field: ast.Name(other)})
        if not isinstance(at, ast.Tuple):
            yield from (("an example's function", read(text.format(spell(at)))) for text in EXAMPLES.get(head, ()))
        if field == "func" and isinstance(at, ast.BinOp) and isinstance(at.op, ast.Mult):
            yield (
                "an example's function",
                changed(at, left=changed(node, args=[at.left]), right=changed(node, args=[at.right])),
            )


def anywhere(node, letters, heads):
    yield from local_changes(node, letters, heads)
    inside = letters | {node.args[1].id} if is_binder(node) else letters
    for field, old in ast.iter_fields(node):
        if field == "func" or (field == "value" and head_of(node)):
            continue
        if isinstance(old, ast.expr):
            yield from ((kind, changed(node, **{field: new})) for kind, new in anywhere(old, letters, heads))
        for place, child in enumerate(old if isinstance(old, list) else ()):
            if isinstance(child, ast.expr) and not (is_binder(node) and place == 1):
                for kind, new in anywhere(child, letters if place else inside, heads):
                    yield kind, changed(node, **{field: one_of(old, place, new)})


def single_relations(text):
    for part in parse(text):
        if not isinstance(part, ast.Compare):
            yield part
            continue
        for sign, (left, right) in zip(part.ops, pairwise([part.left, *part.comparators]), strict=True):
            yield ast.Compare(left, [sign], [right])


def widened(hypothesis):
    yield []
    if is_binder(hypothesis):
        body, _, first, last = hypothesis.args
        yield from ([changed(hypothesis, args=one_of(hypothesis.args, 2, new))] for new in shifted(first)[:1])
        yield from ([changed(hypothesis, args=one_of(hypothesis.args, 3, new))] for new in shifted(last)[1:])
        yield from ([changed(hypothesis, args=one_of(hypothesis.args, 0, new))] for [new] in list(widened(body))[1:])
    elif isinstance(hypothesis, ast.Compare):
        if type(hypothesis.ops[0]) in LOOSER:
            yield [changed(hypothesis, ops=[LOOSER[type(hypothesis.ops[0])]()])]
        yield from ([changed(hypothesis, comparators=[new])] for new in shifted(hypothesis.comparators[0]))


def mutants(fact):
    """Each as its kind, its hypotheses and its formula. A mutant of the formula keeps only the changed relation."""
    relations, hypotheses = list(single_relations(fact.formula)), list(single_relations(fact.hypotheses))
    letters = set().union(*map(free, relations + hypotheses))
    heads = {(head_of(node), type(node)) for part in relations for node in ast.walk(part) if head_of(node)}
    found = {}
    for relation in relations:
        for kind, new in anywhere(relation, letters, heads):
            found[fact.hypotheses, spell(new)] = kind
        for letter in sorted(letters & VANISHING.keys()):
            for form in ("({}) + {}", "({})*(1 + {})"):
                side = read(form.format(spell(relation.comparators[0]), VANISHING[letter].format(letter)))
                found[fact.hypotheses, spell(changed(relation, comparators=[side]))] = "a vanishing term"
    for place, hypothesis in enumerate(hypotheses):
        for new in widened(hypothesis):
            found[spell(*hypotheses[:place], *new, *hypotheses[place + 1 :]), fact.formula] = "a widened hypothesis"
    return [(kind, *texts) for texts, kind in found.items()]


def worlds_of(id, fact):
    return WORLDS.get(id) or WORLDS[fact.setting.name]


def survey(id, kinds=None):
    """The counts by kind and truth, and the false mutants that pass. `kinds` asks for just one of so many kinds."""
    claim, counts, escaped = CLAIMS[id], Counter(), []
    fact = claim.variant().fact
    candidates = mutants(fact)
    draw = random.Random(id)
    turn = {kind: draw.random() for kind, _, _ in candidates}
    candidates.sort(key=lambda one: (turn[one[0]], draw.random()))
    for kind, hypotheses, formula in candidates:
        if kinds and (counts[kind, False] or sum(counts[one, False] for one in turn) >= kinds):
            continue
        counts[kind, known := truth(worlds_of(id, fact), hypotheses, formula)] += 1
        if known is False:
            variant = claim.variant(formula, hypotheses)
            # The proof is tried alone, so that no instance can hide a fault in it. A figure has only instances.
            if not obstacle(variant.fact) if fact.proof else variant.judge().verdict == "checked":
                escaped.append((id, hypotheses, formula))
    return counts, escaped


if __name__ == "__main__":
    totals, wrong = Counter(), []
    for name in sys.argv[1:] or CLAIMS:
        tally, passed = survey(name)
        print(name, tally.total(), "mutants,", len(passed), "pass", file=sys.stderr, flush=True)
        totals += tally
        wrong += passed
    print("| mutation | mutants | false | true | not decided |\n|---|---|---|---|---|")
    for label in [*sorted({kind for kind, _ in totals}), "all"]:
        row = [
            sum(n for (k, t), n in totals.items() if label in (k, "all") and t is one) for one in (False, True, None)
        ]
        print(f"| {label} | {sum(row)} |", " | ".join(map(str, row)), "|")
    print(f"{len(wrong)} false mutants pass", *wrong, sep="\n")
    sys.exit(bool(wrong))
