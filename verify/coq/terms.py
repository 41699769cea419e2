"""Numbers, formulas and models as terms of Statement.v.

No text from a certificate is copied: each number is parsed and printed again, and every other word is ours.
"""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any

from verify.checker.finite.chain import Chain
from verify.checker.formula import Tree, evaluate
from verify.checker.landscapes import Additive, CentralPeak, Formula, Geometric, Listed, Periodic
from verify.checker.reading import fields, integer, numerals
from verify.errors import Undecided
from verify.numerics.exact import decimal_text, text

EXPONENT = 300_000  # Coq works out each power of ten in full
_CHUNK = 500  # Coq's parser recurses along a list

_OPERATIONS = {"add": "Add", "sub": "Sub", "mul": "Mul", "div": "Div", "min": "Min", "max": "Max"}
_RELATIONS = {"lt": "Less", "le": "LessEqual", "eq": "Equal", "ne": "Unequal"}
_CONVERSES = {"gt": "lt", "ge": "le"}
_VARIABLES = {"i": "Class", "N": "Length", "x": "(Apply Div Class Length)"}


def number(value: Any, what: str, approximated: bool = False) -> str:
    """If Coq only has to approximate the number, as Magnitudes.v does, then a decimal may have any exponent."""
    parts = [Decimal(part) for part in numerals([value], what)[0].split("/")]
    is_expanded = len(parts) > 1 or not approximated
    if is_expanded and any(part and abs(part.adjusted()) > EXPONENT for part in parts):
        raise Undecided(f"the exponent of {what} is beyond Coq's limit of {EXPONENT:,}")
    printed = " / ".join(decimal_text(part) for part in parts)
    return f"({printed})" if len(parts) > 1 or parts[0] < 0 else printed


def whole(value: int) -> str:
    return f"({text(value)})" if value < 0 else text(value)


def sequence(terms: Iterable[str], separator: str = " ") -> str:
    remaining = iter(terms)
    chunks = [f"[{f';{separator}'.join(chunk)}]" for chunk in iter(lambda: list(islice(remaining, _CHUNK)), [])]
    return f"(concat {sequence(chunks, separator)})" if len(chunks) > 1 else "".join(chunks) or "[]"


def numbers(values: Iterable[Any], what: str) -> str:
    return sequence(number(value, what) for value in values)


def interval(value: Any, what: str, *others: str, approximated: bool = False) -> str:
    fields(value, what, ["lower", "upper", *others])
    return " ".join(number(value[end], f"the {end} end of {what}", approximated) for end in ("lower", "upper"))


def frequencies(entries: list[Any], least: int, most: int, approximated: bool = False) -> str:
    def frequency(entry: Any) -> str:
        ends = interval(entry, "a frequency", "class", approximated=approximated)
        i = integer(entry["class"], "a frequency's class", least, most)
        return f"Frequency {whole(i)} {ends}"

    return sequence(map(frequency, entries), "\n" + " " * 19)


def model(stored: dict[str, Any], chain: Chain) -> str:
    """`chain` is the reading of `stored`, so the fields are known to be there."""
    if chain.tabulated:
        rates = f"PerClass {numbers(stored['forward'], 'a rate')} {numbers(stored['backward'], 'a rate')}"
    else:
        rates = f"PerSite {number(stored['mu'], 'mu')} {number(stored['mu_back'], 'mu_back')}"
    return f"{whole(chain.N)} {landscape(stored['landscape'], chain)} ({rates})"


def landscape(stored: dict[str, Any], chain: Chain) -> str:
    match chain.landscape:
        case Periodic():
            return f"(Periodic {numbers(stored['head'], 'a fitness')} {numbers(stored['period'], 'a fitness')})"
        case Listed():
            return f"(Listed {numbers(stored['values'], 'a fitness')})"
        case CentralPeak():
            return "central_peak"
        case Geometric():
            return f"(geometric {number(stored['ratio'], 'the ratio')})"
        case Additive():
            return "additive"
        case Formula(tree=tree):
            return f"(Formula {formula(tree, chain)})"
    raise Undecided(f"Coq does not cover {chain.landscape.describe()}")


def formula(tree: Tree, chain: Chain) -> str:
    """Raises Undecided unless its values are plainly rational."""
    if isinstance(tree, str):
        return _VARIABLES[tree]
    if isinstance(tree, Fraction):
        return f"(Constant {number(text(tree), 'a number in the formula')})"
    name, *operands = tree
    if name == "pow":
        return f"(Power {formula(operands[0], chain)} {_exponent(operands[1], chain)})"
    if name == "neg":
        name, operands = "sub", [Fraction(0), *operands]
    if name in _CONVERSES:
        name, operands = _CONVERSES[name], operands[::-1]
    if name in _OPERATIONS:
        head = f"Apply {_OPERATIONS[name]}"
    elif name in _RELATIONS:
        head = f"Apply (Compare {_RELATIONS[name]})"
    elif name in ("abs", "if"):
        head = name.capitalize()
    else:
        raise _irrational(name, chain)
    return f"({head} {' '.join(formula(operand, chain) for operand in operands)})"


def _exponent(tree: Tree, chain: Chain) -> str:
    """A `count`: built from i and whole numbers, so that it is whole at every class."""
    match tree:
        case "i":
            return "Index"
        case _ if (constant := _constant(tree, chain)) is not None and constant.denominator == 1:
            return f"(Whole {whole(constant.numerator)})"
        case ("add" | "mul" as name, a, b):
            return f"({'Plus' if name == 'add' else 'Times'} {_exponent(a, chain)} {_exponent(b, chain)})"
        case ("sub", a, b):
            return _exponent(("add", a, ("neg", b)), chain)
        case ("neg", a):
            return f"(Times (Whole (-1)) {_exponent(a, chain)})"
        case ("abs", a):
            return f"(Magnitude {_exponent(a, chain)})"
        case ("pow", a, 2) if "pow" not in _words(a):  # nested squares would double the term each time
            return _exponent(("mul", a, a), chain)
    raise _irrational("an exponent that is not plainly a whole number", chain)


def _words(tree: Tree) -> set[str]:
    if isinstance(tree, tuple):
        return {word for part in tree for word in _words(part)}
    return {tree} if isinstance(tree, str) else set()


def _constant(tree: Tree, chain: Chain) -> Fraction | None:
    if _words(tree) & {"i", "x"}:
        return None
    try:
        value = evaluate(tree, {"N": Fraction(chain.N)}, chain.arithmetic)
    except ArithmeticError:
        return None
    return value if isinstance(value, Fraction) else None


def _irrational(what: str, chain: Chain) -> Undecided:
    return Undecided(f"Coq covers landscapes with rational values, and {chain.landscape.describe()}, uses {what}")
