"""The grammar of fitness formulas: text to a tree, and back to the spelling that certificates use.

A comparison is 1 where it holds and 0 elsewhere. `and`, `or`, `not` and chains such as `0 < x < 1` are rewritten with
conditionals, and `min` and `max` to two operands, which keeps the checker's grammar small.
"""

import re
from fractions import Fraction
from functools import reduce
from typing import Any

from verify.errors import InputError
from verify.numerics.exact import UNSIGNED, exact, quoted, text

Tree = Fraction | str | tuple[Any, ...]  # a number, a variable, or (operation, operand, ...)

MAX_LENGTH = 2_000
MAX_DEPTH = 100
VARIABLES = ("i", "N", "x")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")

_FUNCTIONS = ("sqrt", "exp", "log", "abs", "min", "max")
_TOKEN = re.compile(rf"\s*({UNSIGNED}|[A-Za-z_][A-Za-z_0-9]*|\*\*|[<>=!]=|\S)")
_SPELLINGS = {"^": "**", "−": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "≠": "!=", "ln": "log"}
_CONDITIONAL, _NOT, _COMPARISON, _SIGN, _ATOM = 1, 4, 5, 8, 10
_BINDING = {"if": 1, "or": 2, "and": 3, **dict.fromkeys(COMPARISONS, 5), "+": 6, "-": 6, "*": 7, "/": 7, "**": 9}
_FALSE, _TRUE = Fraction(0), Fraction(1)


def parse_formula(source: str) -> Tree:
    if len(source) > MAX_LENGTH:
        raise InputError(f"the formula is longer than the limit of {MAX_LENGTH:,} characters")
    parser = _Parser(source)
    tree = parser.expression(0, 0)
    parser.expect("")
    _measure(tree, 0, [MAX_LENGTH])
    if len(write_formula(tree)) > 2 * MAX_LENGTH:
        raise InputError(f"the formula, with its numbers written out, is longer than {2 * MAX_LENGTH:,} characters")
    return tree


def _measure(tree: Tree, depth: int, allowance: list[int]) -> None:
    """Long sums nest without brackets, and chained comparisons repeat their middle terms."""
    allowance[0] -= 1
    if depth > MAX_DEPTH or allowance[0] < 0:
        raise InputError(f"the formula is too large: the limits are {MAX_DEPTH} levels and {MAX_LENGTH:,} terms")
    for operand in tree[1:] if isinstance(tree, tuple) else ():
        _measure(operand, depth + 1, allowance)


class _Parser:
    def __init__(self, source: str) -> None:
        self.source = source
        self.tokens = [(_SPELLINGS.get(found[1], found[1]), found.start(1)) for found in _TOKEN.finditer(source)]
        self.tokens.append(("", len(source)))
        self.place = 0

    def peek(self) -> str:
        return self.tokens[self.place][0]

    def take(self) -> str:
        self.place += 1
        return self.tokens[self.place - 1][0]

    def error(self, expected: str) -> InputError:
        token, column = self.tokens[self.place]
        found = f"{quoted(token)} at character {column + 1}" if token else "its end"
        return InputError(f"cannot read the formula {quoted(self.source)}: expected {expected}, but found {found}")

    def expect(self, token: str) -> None:
        if self.peek() != token:
            raise self.error(f"'{token}'" if token else "an operator such as * or +")
        self.take()

    def expression(self, binding: int, depth: int) -> Tree:
        """Read on while operators bind more tightly than `binding`."""
        if depth > MAX_DEPTH:
            raise InputError(f"the formula is nested more deeply than the limit of {MAX_DEPTH} levels")
        left = self.operand(depth + 1)
        while _BINDING.get(self.peek(), 0) > binding:
            operator = self.take()
            right = self.expression(_SIGN - 1 if operator == "**" else _BINDING[operator], depth + 1)
            if operator == "if":
                self.expect("else")
                left = "if", right, left, self.expression(0, depth + 1)
            elif operator == "and":
                left = "if", left, _truth(right), _FALSE
            elif operator == "or":
                left = "if", left, _TRUE, _truth(right)
            else:
                left = operator, left, right
                while operator in COMPARISONS and self.peek() in COMPARISONS:
                    middle, operator, right = right, self.take(), self.expression(_COMPARISON, depth + 1)
                    left = "if", left, (operator, middle, right), _FALSE
        return left

    def operand(self, depth: int) -> Tree:
        token = self.peek()
        if re.fullmatch(UNSIGNED, token):
            number = exact(self.take(), "a number in the formula")
            if max(number.numerator, number.denominator) > 10**MAX_LENGTH:
                raise InputError(f"a number in a formula is limited to {MAX_LENGTH:,} digits, counting its exponent")
            return number
        if token in VARIABLES:
            return self.take()
        if token not in ("+", "-", "not", "(", *_FUNCTIONS):
            raise self.error(f"a number, {', '.join(VARIABLES)} or one of {', '.join(_FUNCTIONS)}")
        self.take()
        if token == "not":
            return "==", self.expression(_NOT, depth), _FALSE
        if token in ("+", "-"):
            value = self.expression(_SIGN, depth)
            return ("neg", value) if token == "-" else value
        if token != "(":
            self.expect("(")
        operands = [self.expression(0, depth)]
        while token in ("min", "max") and (self.peek() == "," or len(operands) == 1):
            self.expect(",")
            operands.append(self.expression(0, depth))
        self.expect(")")
        if token in ("(", "min", "max"):
            return reduce(lambda a, b: (token, a, b), operands)
        return token, operands[0]


def _truth(tree: Tree) -> Tree:
    return tree if isinstance(tree, tuple) and tree[0] in COMPARISONS else ("!=", tree, _FALSE)


def varies(tree: Tree) -> bool:
    return any(map(varies, tree[1:])) if isinstance(tree, tuple) else isinstance(tree, str) and tree != "N"


def write_formula(tree: Tree, binding: int = 0) -> str:
    """The text of a tree, in brackets if it binds less tightly than `binding`."""
    match tree:
        case str():
            return tree
        case Fraction():
            return text(tree) if tree < 10**20 else _scientific(tree)
        case ("neg", operand):
            own, written = _SIGN, "-" + write_formula(operand, _SIGN)
        case ("if", test, then, otherwise):
            own = _CONDITIONAL
            written = (
                f"{write_formula(then, own + 1)} if {write_formula(test, own + 1)} else {write_formula(otherwise)}"
            )
        case ("**", base, exponent):
            own, written = _BINDING["**"], f"{write_formula(base, _ATOM)}**{write_formula(exponent, _SIGN)}"
        case (operator, left, right) if operator in _BINDING:
            own, space = _BINDING[operator], " " * (operator not in "*/")
            first = write_formula(left, own + (operator in COMPARISONS))
            written = f"{first}{space}{operator}{space}{write_formula(right, own + 1)}"
        case _:
            own, written = _ATOM, f"{tree[0]}({', '.join(map(write_formula, tree[1:]))})"
    return written if own >= binding else f"({written})"


def _scientific(number: Fraction) -> str:
    digits = text(number)
    kept = digits.rstrip("0") if number.denominator == 1 else digits
    return f"{kept}e{len(digits) - len(kept)}" if kept != digits else digits
