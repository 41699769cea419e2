"""Reads the audit's notation in floating point, in concrete worlds. It shares no code with the audit."""

import ast
import math
import operator
import random
import re
import zlib
from functools import cache
from itertools import pairwise

import mpmath
import numpy as np

BINDERS = {"All", "Sum", "SumExcept", "Product", "Limit", "Integral", "Sup", "Diag", "Derivative", "Root"}
WHOLE = (-1, 0, 1, 2, 3, 4, 5)
REAL = (-1.7, -1, -0.6, 0, 1 / 3, 0.5, 0.8, 1, 1.3, 2.6)
_PLACES = [round(math.sin(step * math.pi / 96) ** 2, 12) for step in range(49)]  # dense near the ends


class Outside(Exception):
    """The world says nothing about this, as for a class beyond N."""


def parse(text):
    python = re.sub(r"(?<![<>!])=", "==", text).replace("^", "**").replace("'", "ʹ").replace("∘", "ᐤ")
    return [ast.parse(part.strip(), mode="eval").body for part in python.split(";") if part.strip()]


def spell(*parts):
    text = "; ".join(map(ast.unparse, parts))
    return text.replace("**", "^").replace("==", "=").replace("ʹ", "'").replace("ᐤ", "∘")


def is_binder(node):
    return isinstance(node, ast.Call) and node.func.id in BINDERS


def free(node):
    if isinstance(node, ast.Name):
        return {node.id} - {"oo", "pi"}
    if is_binder(node):
        return (free(node.args[0]) - {node.args[1].id}).union(*map(free, node.args[2:]))
    if isinstance(node, ast.Call):
        return set() if node.func.id in PROPERTIES else set().union(*map(free, node.args))
    if isinstance(node, ast.Subscript) and isinstance(node.value, ast.Name):
        return free(node.slice)
    return set().union(*map(free, ast.iter_child_nodes(node)))


def whole(number):
    if isinstance(number, np.ndarray) or number != int(number):
        raise Outside
    return int(number)


def entry(array, *place):
    place = tuple(map(whole, place))
    if np.ndim(array) != len(place) or not all(0 <= i < len(array) for i in place):
        raise Outside
    return float(array[place])


def _add(a, b):
    if np.shape(a) != np.shape(b) if isinstance(a, np.ndarray) or isinstance(b, np.ndarray) else False:
        raise ValueError("shapes")
    return a + b


def _times(a, b):
    if isinstance(a, np.ndarray) and isinstance(b, np.ndarray):
        if a.ndim == 1:
            raise ValueError("a column on the left")
        return a @ b
    return a * b


def _over(a, b):
    if isinstance(b, np.ndarray) or abs(b) < 1e-14 * (abs(b) > 1e-18) or b == 0:
        raise ZeroDivisionError
    return a / b


def _power(a, b):
    if isinstance(b, np.ndarray):
        raise ValueError("a matrix as an exponent")
    if isinstance(a, np.ndarray):
        if b < 0 and np.linalg.cond(a) > 1e12:
            raise ZeroDivisionError
        return np.linalg.matrix_power(a, whole(b))
    if a < 0 and b != int(b):
        raise ValueError("a complex power")
    return mpmath.mpf(a) ** b if abs(b) > 500 else a**b


def _binomial(n, k):
    n, k = whole(n), whole(k)
    return mpmath.binomial(n, k) if n > 500 else math.comb(n, k) if 0 <= k <= n else 0


OPERATORS = {
    ast.Add: _add,
    ast.Sub: lambda a, b: _add(a, -b),
    ast.Mult: _times,
    ast.Div: _over,
    ast.Pow: _power,
    ast.Mod: operator.mod,
}
FUNCTIONS = {"sqrt": math.sqrt, "exp": mpmath.exp, "cos": math.cos, "abs": abs, "max": max, "binomial": _binomial}
FUNCTIONS["factorial"] = lambda n: math.factorial(whole(n))
PROPERTIES = {"continuous", "irreducible", "nearly_periodic"}


def _close(a, b, tolerance):
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return np.abs(_add(a, -b)).max() <= tolerance * max(1, np.abs(a).max())
    return a == b or abs(a - b) <= tolerance * max(1, min(abs(a), abs(b)))


def _related(a, sign, b, tolerance):
    if isinstance(sign, ast.Eq | ast.NotEq):
        return _close(a, b, tolerance) == isinstance(sign, ast.Eq)
    low, high = (a, b) if isinstance(sign, ast.Lt | ast.LtE) else (b, a)
    if isinstance(sign, ast.LtE | ast.GtE):
        return low <= high or _close(a, b, tolerance)
    return low < high and (high == math.inf or high - low > 1e-9 * max(abs(low), abs(high)))


def slope(function, at):
    return (function(at + 1e-5) - function(at - 1e-5)) / 2e-5


def _series(term, first):
    total, sizes = term(first), []
    for i in range(first + 1, first + 150):
        try:
            total = total + (last := term(i))
        except (OverflowError, ZeroDivisionError):
            if i < first + 40:
                raise
            break
        sizes.append(np.abs(last).max() if isinstance(last, np.ndarray) else abs(last))
        if len(sizes) > 8 and max(sizes[-8:]) < 1e-9:
            return total
        if len(sizes) > 30 and sizes[-1] > 1e-3 and sizes[-1] >= sizes[-7]:
            return total * 0 + math.inf
    raise Outside  # too slow to tell


def _bind(name, term, variable, ends, e):
    if name == "Limit":
        far = e.get("far", 10**7)
        if not all(_close(term(far), term(far + step), 10 * e["tolerance"]) for step in (1, 2)):
            raise ValueError("no limit")
        return term(far)
    if name == "Derivative":
        return slope(term, ends[0])
    if name == "Root":
        return entry(np.sort(np.roots(np.polyfit([-1, 0, 1], [term(x) for x in (-1, 0, 1)], 2))), ends[0] - 1)
    if name == "SumExcept":
        return sum(term(j) for j in range(e["N"] + 1) if j != ends[0])
    low, high = ends
    if name == "Sup":
        return max(term(low + (high - low) * place) for place in _PLACES)
    if name == "Integral":
        angles = [(step + 0.5) * math.pi / 400 for step in range(400)]
        values = (term(low + (high - low) * (1 - math.cos(z)) / 2) * math.sin(z) for z in angles)
        return sum(values) * (high - low) * math.pi / 800
    if name == "All" and variable == "x":
        return all(term(x) for x in (-1.3, 0.2, 0.5, 1, 2, *[low] * (low > -9)) if low <= x <= high)
    low = whole(low)
    if name == "Sum" and high == math.inf:
        return _series(term, low)
    high = low + (14 if name == "All" else 60) if high == math.inf else whole(high)
    if high - low > 2000:
        raise Outside
    values = map(term, range(low, high + 1))
    if name == "Diag":
        return np.diag([float(value) for value in values])
    return {"All": all, "Sum": sum, "Product": math.prod}[name](values)


def _named(head, e):
    if head in e:
        return lambda *arguments: e[head](e, *arguments)
    if head.endswith("ʹ()"):
        return lambda at: slope(_named(head[:-3] + "()", e), at)
    if head.endswith("[]") and isinstance(e.get(head[:-2]), np.ndarray):
        return lambda *place: entry(e[head[:-2]], *place)
    phase = zlib.crc32(head.encode()) % 97  # an arbitrary function
    return lambda *arguments: 2 + math.sin(phase + sum(k * float(x) for k, x in enumerate(arguments, 1)))


def compiled(node):
    """A function of a world, which maps each letter to its value and each head such as `p[]` to a function."""
    match node:
        case ast.Constant(value=number):
            return lambda e: number
        case ast.Name(id=name):
            return (lambda e: {"oo": math.inf, "pi": math.pi}[name]) if name in ("oo", "pi") else lambda e: e[name]
        case ast.UnaryOp(operand=operand):
            inner = compiled(operand)
            return lambda e: -inner(e)
        case ast.BinOp(left=left, op=op, right=right):
            first, operation, second = compiled(left), OPERATORS[type(op)], compiled(right)
            return lambda e: operation(first(e), second(e))
        case ast.IfExp(test=test, body=body, orelse=other):
            test, body, other = map(compiled, (test, body, other))
            return lambda e: body(e) if test(e) else other(e)
        case ast.Compare(left=left, ops=signs, comparators=rest):
            sides = [compiled(side) for side in (left, *rest)]
            return lambda e: all(
                _related(a, sign, b, e["tolerance"])
                for sign, (a, b) in zip(signs, pairwise(side(e) for side in sides), strict=True)
            )
        case ast.Call(func=ast.Name(id=name), args=[body, ast.Name(id=variable), *ends]) if name in BINDERS:
            body, ends = compiled(body), list(map(compiled, ends))
            return lambda e: _bind(name, lambda at: body({**e, variable: at}), variable, [end(e) for end in ends], e)
        case ast.Call(func=ast.Name(id=name)) if name in PROPERTIES:
            return lambda e: e[name]
        case ast.Call(func=ast.Name(id=name), args=arguments):
            arguments = list(map(compiled, arguments))
            return lambda e: (FUNCTIONS.get(name) or _named(f"{name}()", e))(*(one(e) for one in arguments))
    place = [compiled(one) for one in (node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice])]
    if isinstance(node.value, ast.Name):
        return lambda e: _named(f"{node.value.id}[]", e)(*(one(e) for one in place))
    array = compiled(node.value)
    return lambda e: entry(array(e), *(one(e) for one in place))


def _truth(test, e):
    """False also where the formula has no value, and None where the world cannot tell."""
    try:
        with np.errstate(all="ignore"):
            return bool(test(e))
    except (Outside, OverflowError):
        return None
    except (ZeroDivisionError, ValueError, TypeError):
        return False


def _completions(e, letters, tests, draw):
    if not all(_truth(test, e) for needs, test in tests if needs <= e.keys()):
        return
    if not letters:
        yield e
        return
    waiting = [(needs, test) for needs, test in tests if not needs <= e.keys()]
    values = WHOLE if letters[0] in set("NAKahijkln") else REAL
    for value in draw.sample(values, len(values)):
        yield from _completions({**e, letters[0]: value}, letters[1:], waiting, draw)


@cache
def points(worlds, hypotheses, letters):
    """A seeded sample of the worlds and values of the letters that meet the hypotheses."""
    tests = [(free(part), compiled(part)) for part in parse(hypotheses)]
    order = list(dict.fromkeys([*(letter for needs, _ in tests for letter in sorted(needs)), *sorted(letters)]))
    draw, found = random.Random(0), []
    possible = [
        (world, left)
        for world in worlds()
        if next(_completions(world, left := [one for one in order if one not in world], tests, draw), None)
    ]
    for world, left in possible:
        tries = (next(_completions(world, left, tests, draw)) for _ in range(max(2, 40 // len(possible))))
        found += {tuple(e[letter] for letter in left): e for e in tries}.values()
    return found


def truth(worlds, hypotheses, formula):
    """False if some point refutes the formula, True if some bear it out and none refutes it, and else None."""
    parts = parse(formula)
    tests, seen = list(map(compiled, parts)), None
    for e in points(worlds, hypotheses, frozenset().union(*map(free, parts))):
        outcomes = [_truth(test, e) for test in tests]
        if False in outcomes:
            return False
        seen = seen or all(outcomes) or None
    return seen
