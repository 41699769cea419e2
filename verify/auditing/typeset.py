"""The notation of the claims as LaTeX, from the same tree that is checked."""

import ast
import re

from verify.auditing.notation import CIRCLE, PRIME, SIGNS, parts

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_SIGNS = {"=": "=", "!=": r"\ne", "<": r"\lt", "<=": r"\le", ">": r"\gt", ">=": r"\ge"}
_OPEN_ENDED = ("Sum", "SumExcept", "Product", "Limit", "Sup", "Integral")
_NAMES = {
    "rbar": r"\bar{r}_{\infty}",
    "rbar_N": r"\bar{r}_{N}",
    "mbar": r"\bar{m}",
    "mu": r"\mu",
    "mu_star": r"\mu^{*}",
    "pi": r"\pi",
    "oo": r"\infty",
    "Mutation": r"\mathcal{M}",
    "QP": r"\mathcal{Q}P",
    "rate": r"\mu",
    "cos": r"\cos",
    "max": r"\max",
    "P_oo": r"P_{\infty}",
}


def latex_lines(formula: str) -> list[str]:
    """One line for each part of the formula."""
    return [" ".join(pieces) for pieces in latex_pieces(formula)]


def latex_pieces(formula: str) -> list[list[str]]:
    """Each part of the formula, cut before each relation, which is where a long line may break."""
    return list(map(_pieces, parts(formula)))


def _pieces(part: ast.expr) -> list[str]:
    match part:
        case ast.Compare(left=left, ops=signs, comparators=sides):
            rest = zip(signs, sides, strict=True)
            return [_latex(left), *(f"{_SIGNS[SIGNS[type(sign)]]} {_latex(side)}" for sign, side in rest)]
        case ast.Call(func=ast.Name(id="All"), args=[body, *quantifier]):
            variable, first, last = map(_latex, quantifier)
            ends = [end for end in (first, variable, last) if end not in (r"\infty", r"-\infty")]
            span = rf"{variable} \ge {first}" if ends == [first, variable] else r" \le ".join(ends)
            return [*_pieces(body), rf"\;\text{{for all}}\; {span}"]
        case ast.Call(func=ast.Name(id=name), args=[subject]):
            return [rf"{_latex(subject)} \;\text{{is {name.replace('_', ' ')}}}"]
    raise ValueError(f"the notation has no {ast.unparse(part)}")


def _latex(node: ast.expr, needed: int = _SUM) -> str:
    text, binding = _written(node)
    return text if binding >= needed else rf"\left({text}\right)"


def _written(node: ast.expr) -> tuple[str, int]:
    match node:
        case ast.Constant(value=int() | float() as number):
            return str(number), _ATOM
        case ast.Name(id=name):
            return _name(name), _ATOM
        case ast.UnaryOp(operand=operand):
            return "-" + _latex(operand, _PRODUCT), _SUM
        case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as sign, right=right):
            second = _latex(right, _SUM if _is_binder(right) or _ends_in_binder(right) else _PRODUCT)
            return f"{_latex(left)} {'+' if isinstance(sign, ast.Add) else '-'} {second}", _SUM
        case ast.BinOp(left=left, op=ast.Mult(), right=right):
            first = _latex(left, _SUM if isinstance(left, ast.UnaryOp) else _PRODUCT)
            second = _latex(right, _SUM if _is_binder(right) else _PRODUCT)
            joint = r" \cdot " if second[0].isdigit() or second.startswith(r"\frac") else r" \, "
            # A sum at the end would swallow a further factor.
            return first + joint + second, _SUM if first.startswith("-") or _is_binder(right) else _PRODUCT
        case ast.BinOp(left=left, op=ast.Div(), right=right):
            return rf"\frac{{{_latex(left)}}}{{{_latex(right)}}}", _PRODUCT
        case ast.BinOp(left=left, op=ast.Mod(), right=right):
            return rf"{_latex(left, _ATOM)} \;\text{{mod}}\; {_latex(right, _ATOM)}", _SUM
        case ast.IfExp(test=test, body=body, orelse=other):
            choice = rf"{_latex(body)} \;\text{{if}}\; {' '.join(_pieces(test))} ,\;\text{{else}}\; {_latex(other)}"
            return rf"\left({choice}\right)", _ATOM
        case ast.BinOp(left=left, right=right):
            return f"{{{_latex(left, _ATOM)}}}^{{{_latex(right)}}}", _POWER
        case ast.Subscript(value=base, slice=index):
            indices = index.elts if isinstance(index, ast.Tuple) else [index]
            if isinstance(base, ast.Name) and base.id == "p_N":
                base, indices = ast.Name("p"), [ast.Name("N"), *indices]
            return f"{{{_latex(base, _ATOM)}}}_{{{','.join(map(_latex, indices))}}}", _ATOM
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return _call(name, arguments), _SUM if _is_binder(node) else _ATOM
    raise ValueError(f"the notation has no {ast.unparse(node)}")


def _is_binder(node: ast.expr) -> bool:
    return isinstance(node, ast.Call) and ast.unparse(node.func) in _OPEN_ENDED


def _ends_in_binder(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult) and _is_binder(node.right)


def _call(name: str, arguments: list[ast.expr]) -> str:
    term = _latex(arguments[0], _PRODUCT)
    match name, *map(_latex, arguments):
        case "Sum" | "Product", _, variable, first, last:
            return rf"\{'sum' if name == 'Sum' else 'prod'}_{{{variable}={first}}}^{{{last}}} {term}"
        case "SumExcept", _, variable, skipped:
            return rf"\sum_{{{variable} \ne {skipped}}} {term}"
        case "Derivative", _, variable, point:
            return rf"{{\left[\frac{{d}}{{d{variable}}} {term}\right]}}_{{{variable}={point}}}"
        case "Root", polynomial, variable, place:
            return rf"\text{{root}}_{{{place}}}\left({variable} \mapsto {polynomial}\right)"
        case "Limit", _, variable, point:
            return rf"\lim_{{{variable} \to {point}}} {term}"
        case "Sup", _, variable, first, last:
            return rf"\sup_{{{first} \le {variable} \le {last}}} {term}"
        case "Integral", _, variable, first, last:
            return rf"\int_{{{first}}}^{{{last}}} {term} \, d{variable}"
        case "Diag", entry, variable, first, last:
            return rf"\mathrm{{diag}}{{\left({entry}\right)}}_{{{variable}={first},\ldots,{last}}}"
        case "sqrt", operand:
            return rf"\sqrt{{{operand}}}"
        case "abs", operand:
            return rf"\left|{operand}\right|"
        case "exp", operand:
            return f"e^{{{operand}}}"
        case "binomial", top, bottom:
            return rf"\binom{{{top}}}{{{bottom}}}"
        case "factorial", _:
            return _latex(arguments[0], _ATOM) + "!"
    return f"{_name(name)}({', '.join(map(_latex, arguments))})"


def _name(name: str) -> str:
    if name.endswith(PRIME):
        return _name(name.removesuffix(PRIME)) + r"^{\prime}"
    if CIRCLE in name:
        return r" \circ ".join(map(_name, name.split(CIRCLE)))
    if name in _NAMES or len(name) == 1:
        return _NAMES.get(name, name)
    if indexed := re.fullmatch(r"(mu|\w)_(\w)", name):
        return f"{_name(indexed[1])}_{{{indexed[2]}}}"
    return rf"\text{{{name.replace('_', ' ')}}}"
