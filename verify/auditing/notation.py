"""The notation of claims, hypotheses and theorems. One text is both typeset and checked, so they cannot drift apart.

A text has parts, separated by `;`, in Python's syntax with these additions: `=` and `^`, `P'(s)` for a derivative,
`r∘P(s)` for the paper's product, and `Sum(term, j, first, last)` with its relatives in `BINDERS`. A part is a chain of
relations, `All(relation, j, first, last)`, or a property such as `continuous(r)`.
"""

import ast
import copy
import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cache, lru_cache
from itertools import pairwise

from verify.errors import InputError

PRIME = "_prime"
CIRCLE = "_circle_"
SIGNS: dict[type, str] = {ast.Eq: "=", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
_OPPOSITES = {"=": ast.NotEq, "!=": ast.Eq, "<": ast.GtE, "<=": ast.Gt, ">": ast.LtE, ">=": ast.Lt}
# Each takes a term, its variable, and this many bounds.
BINDERS = {
    **dict.fromkeys(("All", "Sum", "Product", "Integral", "Sup", "Diag"), 2),
    **dict.fromkeys(("SumExcept", "Limit", "Derivative", "Root"), 1),
}
_NODES = (
    *(ast.Compare, ast.BinOp, ast.UnaryOp, ast.IfExp, ast.Call, ast.Subscript, ast.Tuple, ast.Name, ast.Constant),
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.Mod, ast.USub, ast.Load, *SIGNS),
)


@cache
def expression(text: str) -> ast.expr:
    python = re.sub(r"(?<![<>!])=", "==", text).replace("^", "**").replace("'", PRIME).replace("∘", CIRCLE)
    try:
        tree = ast.parse(python.strip(), mode="eval").body
    except SyntaxError:
        raise InputError(f"cannot read {text.strip()!r}") from None
    if not all(map(_is_notation, ast.walk(tree))):
        raise InputError(f"{text.strip()!r} is outside the audit's notation")
    for node in ast.walk(tree):
        is_float = isinstance(node, ast.Constant) and isinstance(node.value, float)
        if is_float and Decimal(ast.get_source_segment(python.strip(), node) or "") != Decimal(ast.unparse(node)):
            raise InputError(f"{text.strip()!r} has a decimal that is too long or too fine: write it as a fraction")
    return tree


def _is_notation(node: ast.AST) -> bool:
    match node:
        case ast.Constant(value=number):
            return type(number) is int or (type(number) is float and len(repr(number)) < 16)
        case ast.Call(func=ast.Name(id=name), args=arguments) if name in BINDERS:
            return len(arguments) == 2 + BINDERS[name] and isinstance(arguments[1], ast.Name)
        case ast.Call(func=function, args=arguments):
            return isinstance(function, ast.Name) and bool(arguments)
    return isinstance(node, _NODES)


def parts(text: str) -> list[ast.expr]:
    found = [expression(part) for part in text.split(";") if part.strip()]
    if not all(isinstance(part, ast.Compare | ast.Call) for part in found):
        raise InputError(f"each part of {text!r} must be an equation, an inequality or a property")
    return found


def links(part: ast.expr) -> list[ast.expr]:
    """A chain such as `a = b <= c` as its single relations."""
    if not isinstance(part, ast.Compare) or len(part.ops) == 1:
        return [part]
    sides = pairwise([part.left, *part.comparators])
    return [ast.Compare(left, [sign], [right]) for sign, (left, right) in zip(part.ops, sides, strict=True)]


@cache
def conditions(text: str) -> tuple[ast.expr, ...]:
    return tuple(link for part in parts(text) for link in links(part))


def sides(relation: ast.Compare) -> tuple[ast.expr, str, ast.expr]:
    return relation.left, SIGNS[type(relation.ops[0])], relation.comparators[0]


def negation(relation: ast.Compare) -> ast.Compare:
    return ast.Compare(relation.left, [_OPPOSITES[sides(relation)[1]]()], relation.comparators)


def binding(node: ast.AST) -> tuple[str, ast.expr, str, list[ast.expr]] | None:
    """A binder's name, term, variable and bounds."""
    match node:
        case ast.Call(func=ast.Name(id=name), args=[term, ast.Name(id=variable), *bounds]) if name in BINDERS:
            return name, term, variable, bounds
    return None


def application(node: ast.expr) -> tuple[str, list[ast.expr]] | None:
    """The head and the arguments of `mu`, `p[i]` or `P(s)`. The heads are `mu`, `p[]` and `P()`."""
    match node:
        case ast.Name(id=name):
            return name, []
        case ast.Subscript(value=ast.Name(id=name), slice=index):
            return f"{name}[]", index.elts if isinstance(index, ast.Tuple) else [index]
        case ast.Call(func=ast.Name(id=name), args=arguments) if name not in BINDERS:
            return f"{name.replace(PRIME, chr(39)).replace(CIRCLE, '∘')}()", arguments
    return None


def _children(node: ast.expr) -> Iterator[ast.expr]:
    applied = application(node)
    yield from applied[1] if applied else (part for part in ast.iter_child_nodes(node) if isinstance(part, ast.expr))


@lru_cache(1 << 16)
def letters(node: ast.expr) -> frozenset[str]:
    """The names that stand free and without arguments."""
    if isinstance(node, ast.Name):
        return frozenset({node.id})
    if bound := binding(node):
        unwritten = {"N"} if bound[0] == "SumExcept" else set()  # it runs over the classes 0 to N
        return (letters(bound[1]) - {bound[2]}).union(unwritten, *map(letters, bound[3]))
    return frozenset().union(*map(letters, _children(node)))


def substituted(node: ast.expr, values: Mapping[str, ast.expr]) -> ast.expr:
    values = {letter: values[letter] for letter in letters(node) & values.keys()}
    if not values:
        return node
    if isinstance(node, ast.Name):
        return values[node.id]
    if bound := binding(node):
        name, term, variable, bounds = bound
        inner = {letter: values[letter] for letter in (letters(term) - {variable}) & values.keys()}
        if any(variable in letters(value) for value in inner.values()):
            raise InputError(f"a substitution would be captured by the variable {variable}")
        ends = [substituted(end, values) for end in bounds]
        return ast.Call(ast.Name(name), [substituted(term, inner), ast.Name(variable), *ends], [])
    changed, children = copy.copy(node), list(_children(node))
    for field, old in ast.iter_fields(node):
        if isinstance(old, list):
            setattr(changed, field, [substituted(one, values) if one in children else one for one in old])
        elif old in children or isinstance(old, ast.Tuple):
            setattr(changed, field, substituted(old, values))
    return changed


@lru_cache(1 << 16)
def wording(node: ast.expr) -> str:
    """The same for two texts that differ only in spacing, or in the order around a `+` or a relation."""
    match node:
        case ast.Compare(ops=[_]):
            left, sign, right = sides(node)
            pair = [wording(left), wording(right)]
            pair = pair[::-1] if ">" in sign else pair if "<" in sign else sorted(pair)
            return f"({pair[0]} {sign.replace('>', '<')} {pair[1]})"
        case ast.Compare():
            return f"({' & '.join(map(wording, links(node)))})"
        case ast.Name() | ast.Constant():
            return ast.unparse(node)
        case ast.BinOp(left=left, op=ast.Add(), right=right):
            return f"({' + '.join(sorted([wording(left), wording(right)]))})"
    inner = (wording(one) if isinstance(one, ast.expr) else type(one).__name__ for one in ast.iter_child_nodes(node))
    return f"{type(node).__name__}({', '.join(inner)})"
