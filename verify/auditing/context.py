"""What a formula means under hypotheses and cited facts, and whether it follows from them.

Nothing is assumed in passing: a denominator must be shown not to vanish, a series to converge, and a cited fact to have
its hypotheses met at each place where it is used. A name that no fact speaks of stays arbitrary.
"""

import ast
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import Any

import sympy

from verify.auditing.algebra import Opaque, Stuck, is_zero, opaque, unknowns
from verify.auditing.calculus import Calculus, Term, require
from verify.auditing.notation import (
    application,
    binding,
    conditions,
    expression,
    letters,
    links,
    negation,
    sides,
    wording,
)
from verify.auditing.records import WHOLE, Setting
from verify.auditing.signs import Inequality, Signs, factors
from verify.auditing.spectral import Word, index

Bound = Mapping[str, Any]  # the values of bound variables
_FUNCTIONS = ("sqrt()", "exp()", "abs()", "max()", "factorial()", "binomial()", "cos()")
_LONGEST_WORD = 8
_INFINITE = {wording(expression("oo")): sympy.oo, wording(expression("-oo")): -sympy.oo}


@dataclass(frozen=True, eq=False)
class Premise:
    """One relation that holds if its `guards` do, for all values of its `variables`."""

    relation: ast.expr
    guards: tuple[ast.expr, ...] = ()
    variables: frozenset[str] = frozenset()
    target: ast.expr | None = None
    once: bool = False
    cited: bool = False

    @cached_property
    def pattern(self) -> tuple[str, list[ast.expr]] | None:
        """The name that the premise tells something about."""
        if self.once or not isinstance(self.relation, ast.Compare):
            return None
        subject = self.target or self.relation.left
        applied = application(subject)
        if applied and applied[0] not in _FUNCTIONS:
            return applied
        return (wording(subject), []) if binding(subject) else None

    @cached_property
    def wording(self) -> str:
        return wording(self.relation)

    @cached_property
    def presupposed(self) -> frozenset[str]:
        """The letters that must have a value for it to hold. A range may be empty, and a branch not taken."""
        partly = self.guards or any(isinstance(one, ast.IfExp) or binding(one) for one in ast.walk(self.relation))
        return frozenset() if partly or self.variables else letters(self.relation)

    @property
    def is_equation(self) -> bool:
        return isinstance(self.relation, ast.Compare) and sides(self.relation)[1] == "="


def assumed(hypothesis: ast.expr) -> Iterator[Premise]:
    yield Premise(hypothesis)
    if (bound := binding(hypothesis)) and bound[0] == "All":
        _, body, variable, (first, last) = bound
        if variable not in letters(first) | letters(last):
            ends = ((first, ast.Name(variable)), (ast.Name(variable), last))
            guards = tuple(
                ast.Compare(low, [ast.LtE()], [high])
                for low, high in ends
                if _INFINITE.get(wording(low)) != -sympy.oo and _INFINITE.get(wording(high)) != sympy.oo
            )
            for link in links(body):
                premise = Premise(link, guards, frozenset({variable}))
                if premise.pattern and variable in map(wording, premise.pattern[1]):
                    yield premise


@lru_cache(1 << 12)
def _calls(node: ast.expr) -> bool:
    """Whether a sequence or a function of the model occurs."""
    applied = (application(one) for one in ast.walk(node) if isinstance(one, ast.expr))
    return any(one and one[1] and one[0] not in _FUNCTIONS for one in applied)


class Context:
    """`names` gives values outright, as an instance does: numbers, explicit matrices, or functions for `p[]`, `P()`."""

    def __init__(self, setting: Setting, premises: Iterable[Premise], names: Mapping[str, Any] | None = None) -> None:
        self.setting, self.premises, self.names = setting, list(premises), names or {}
        self.signs = Signs(self._bounds)
        self.calculus = Calculus(self.signs, self._cuts, self._lookup, self._check_slope)
        self._active: tuple[Premise, ...] = ()
        self._found: dict[Any, Any] = {}
        self._fixed, self._defined = setting.names("fixed"), setting.names("defined")
        self._matrices, self._vectors = setting.names("matrices"), setting.names("vectors")
        self._domains = {head: text for one in setting.lineage for head, text in one.domains.items()}
        self._infinite = setting.names("infinite") - setting.names("finite")
        self._arrays = setting.names("arrays") - self._matrices - self._vectors
        # A hypothesis that cannot be read is dropped, which can only make less provable.
        self.premises = [premise for premise in self.premises if premise.cited or self._may_vary(premise)]
        for premise in self.premises:
            if isinstance(premise.relation, ast.Compare) and not premise.is_equation and not self._is_general(premise):
                with suppress(Stuck), self._using(premise, {}):
                    self._assume(premise.relation)
        for place in range(_LONGEST_WORD if self._matrices and not self.names else 0):
            self.signs.assume(index(place))
            self.signs.assume(self.value(ast.Name("N"), {}) - index(place))

    def _may_vary(self, premise: Premise) -> bool:
        with suppress(Stuck):
            for variable in premise.variables:
                self.check_binder(premise.relation, variable)
            return True
        return False

    @staticmethod
    def _is_general(premise: Premise) -> bool:
        return bool(premise.pattern and premise.variables & set(map(wording, premise.pattern[1])))

    def _assume(self, relation: ast.Compare) -> None:
        if sides(relation)[1] == "!=":
            gap = self._number(self.gap(relation, {}))
            self.signs.not_zero += [base for base, count in factors(gap) if count.is_Rational]
        else:
            for inequality in self._inequalities(relation, {}):
                self.signs.assume(*inequality)

    def _inequalities(self, relation: ast.Compare, bound: Bound) -> list[Inequality]:
        left, sign, right = sides(relation)
        low, high = (left, right) if "<" in sign else (right, left)
        top, applied = self._number(self.value(high, bound)), application(low)
        if applied and applied[0] == "abs()" and len(applied[1]) == 1:
            inner = self._number(self.value(applied[1][0], bound))
            return [(top - inner, "=" not in sign), (top + inner, "=" not in sign)]
        return [(top - self._number(self.value(low, bound)), "=" not in sign)]

    @contextmanager
    def _using(self, premise: Premise, bound: Bound) -> Iterator[None]:
        """Meet a premise's guards. It is out of use meanwhile, so that it cannot lean on itself."""
        require(premise not in self._active, "a fact leans on itself")
        before, self._active = self._active, (*self._active, premise)
        try:
            require(all(self.holds(guard, bound) for guard in premise.guards), "a cited hypothesis is not met")
            yield
        finally:
            self._active = before

    def stating(self, node: ast.expr, bound: Bound) -> Premise | None:
        """A premise that says just this, word for word, and whose hypotheses are met."""
        if not self._shadowed(node, bound):
            words = wording(node)
            for premise in self.premises:
                if premise.wording == words and (premise.cited or not premise.variables):
                    with suppress(Stuck), self._using(premise, {}):
                        return premise
        return None

    def _shadowed(self, node: ast.expr, bound: Bound) -> bool:
        return bool(bound.keys() & (letters(node) | self._fixed))

    def holds(self, node: ast.expr, bound: Bound) -> bool:
        question = (wording(node), *(item for item in bound.items() if item[0] in letters(node)), self.signs.known)
        if question not in self._found:
            with suppress(Stuck):
                for link in links(node):
                    self.establish(link, bound)
                self._found[question] = True
        return question in self._found

    def establish(self, node: ast.expr, bound: Bound, given: bool = False) -> None:
        """Prove one relation, or raise Stuck. With `given`, the given equations may be used to eliminate unknowns."""
        if self.stating(node, bound):
            return None
        if (quantified := binding(node)) and quantified[0] == "All":
            return self._for_all(*quantified[1:], bound)
        if not isinstance(node, ast.Compare):
            raise Stuck(f"nothing states {ast.unparse(node)}")
        left, sign, right = sides(node)
        if sign == "!=":
            return require(self.signs.nonzero(self._number(self.gap(node, bound))), "the sides may be equal")
        if sign != "=":
            return require(
                all(self.signs.positive(*one) for one in self._inequalities(node, bound)), "no sign is found"
            )
        gap = self.gap(node, bound)
        if isinstance(gap, sympy.MatrixBase):
            return require(all(map(is_zero, gap)), "the matrices differ")
        if isinstance(gap, Word):
            return require(is_zero(self._applied(gap).entry), "the matrices do not reduce to one another")
        if is_zero(self.reduced(gap) if given else gap):
            return None
        equations = [one for one in self._equations if isinstance(one, sympy.Expr)] if given else []
        if any(is_zero(gap - one) or is_zero(gap + one) for one in equations):
            return None
        both = self.value(left, bound) + self.value(right, bound)  # roots are squared away
        roots = any(one.is_Pow and one.exp.is_Rational for one in unknowns(gap))
        squares = self.value(left, bound) ** 2 - self.value(right, bound) ** 2
        return require(
            roots and is_zero(squares) and self.signs.nonzero(both), "the sides do not reduce to one another"
        )

    def _for_all(self, body: ast.expr, variable: str, ends: list[ast.expr], bound: Bound) -> None:
        self.check_binder(body, variable)
        first, last = (self._end(end, bound) for end in ends)

        def at(value: Any) -> None:
            require(self.holds(body, {**bound, variable: value}), "a case is left")

        def by_residues(start: Any, end: Any, period: int) -> bool:
            with suppress(Stuck):
                for offset in range(period):
                    top = end if end == sympy.oo else (end - start - offset) / period
                    self.calculus.general(lambda step, offset=offset: at(start + offset + period * step), 0, top)  # type: ignore[misc]
                return True
            return False

        if variable not in WHOLE:
            self.calculus.general(at, first, last, whole=False)
            return
        for start, end in self.calculus.pieces(first, last):
            if (indices := self.calculus.written_out(start, end)) is not None:
                list(map(at, indices))
            else:
                require(any(by_residues(start, end, period) for period in (1, 2, 3)), "a case is left")

    def gap(self, relation: ast.Compare, bound: Bound) -> Any:
        left, _, right = sides(relation)
        return self.value(ast.BinOp(left, ast.Sub(), right), bound)

    @cached_property
    def _equations(self) -> list[Any]:
        found = []
        for premise in self.premises:
            if not isinstance(premise.relation, ast.Compare) or not premise.is_equation:
                continue
            if not premise.pattern or (binding(premise.relation.left) and not premise.cited):
                # This is kept, and may first be asked for inside a range, whose inequalities must not reach it.
                with suppress(Stuck), self.signs.outright(), self._using(premise, {}):
                    found.append(self.gap(premise.relation, {}))
        return found

    @cached_property
    def _solved(self) -> list[dict[Any, Any]]:
        """Each given equation, solved for an unknown whose coefficient is surely not 0."""
        solved: list[dict[Any, Any]] = []
        for equation in (one for one in self._equations if isinstance(one, sympy.Expr)):
            for step in solved:
                equation = equation.xreplace(step)
            top, bottom = sympy.together(equation).as_numer_denom()
            if self.signs.nonzero(bottom):  # SymPy writes s^-n as 1/s^n, also where s may be 0
                equation = top
            candidates = (one for one in unknowns(equation) if isinstance(one, Opaque) or type(one) is sympy.Symbol)
            for unknown in sorted(candidates, key=lambda one: (one.is_Symbol, str(one) not in self._defined, str(one))):
                with suppress(Stuck):
                    solved.append({unknown: self._solution(equation, unknown)})
                    break
        return solved

    def _solution(self, equation: Any, unknown: Any) -> Any:
        require(not unknown.is_integer, "a whole number is not solved for")
        rest = equation.xreplace({unknown: sympy.S.Zero})
        slope = sympy.factor(equation.xreplace({unknown: sympy.S.One}) - rest)
        require(is_zero(rest + slope * unknown - equation) and self.signs.nonzero(slope), "the equation is not linear")
        return self.calculus.defined(-rest / slope)

    def reduced(self, gap: Any) -> Any:
        for step in self._solved:
            gap = gap.xreplace(step)
        return gap

    def _applied(self, gap: Word) -> Word:
        """Subtract a multiple of a given equation between vectors, so as to cancel the fitness next to the vector."""
        for equation in (one for one in self._equations if isinstance(one, Word) and one.vector == gap.vector != ""):
            own, other = (opaque("r[]", index(word.links)) for word in (equation, gap))
            slope, factor = (sympy.expand(word.entry).coeff(one) for word, one in ((equation, own), (gap, other)))
            if slope != 0 and not any(map(slope.has, map(index, range(equation.links + 1)))):
                entry = sympy.factor(factor / slope / gap.square ** (equation.links // 2))
                multiple = replace(gap, entry=self.calculus.defined(entry), vector="")
                gap += -1 * multiple * equation
        return gap

    def _cuts(self) -> list[Any]:
        ranges = (binding(one.relation) for one in self.premises if not one.cited)
        found = []
        for name, body, variable, ends in filter(None, ranges):
            if name != "All" or variable not in WHOLE or not Premise(body).is_equation:
                continue
            for end, step in zip(ends, (0, 1), strict=True):
                with suppress(Stuck):
                    found.append(self._number(self.value(end, {})) + step)
        whole = dict.fromkeys(cut for cut in found if cut.is_integer)
        return sorted(whole, key=lambda cut: sum(self.signs.at_most(other, cut) for other in whole))

    def _matches(self, head: str, arguments: tuple[Any, ...], equation: bool) -> Iterator[tuple[Premise, Bound]]:
        for premise in self.premises:
            if not premise.pattern or premise.pattern[0] != head or premise.is_equation != equation:
                continue
            if premise in self._active or len(premise.pattern[1]) != len(arguments):
                continue
            pairs = list(zip(premise.pattern[1], arguments, strict=True))
            bound = {wording(node): value for node, value in pairs if wording(node) in premise.variables}
            if any(letter in WHOLE and not value.is_integer for letter, value in bound.items()):
                continue
            before, self._active = self._active, (*self._active, premise)
            try:
                matched = all(is_zero(self._number(self.value(node, bound)) - value) for node, value in pairs)
            except Stuck:
                matched = False
            finally:
                self._active = before
            if matched:
                yield premise, bound

    def _bounds(self, unknown: Any) -> Iterator[Inequality]:
        if type(unknown).__name__ == "Π+":
            yield unknown, True
        elif isinstance(unknown, Opaque):
            found: list[Inequality] = []
            for premise, bound in self._matches(type(unknown).__name__, unknown.args, equation=False):
                if isinstance(premise.relation, ast.Compare) and sides(premise.relation)[1] != "!=":
                    with suppress(Stuck), self._using(premise, bound):
                        found += self._inequalities(premise.relation, bound)
            yield from found

    def _rewritten(self, head: str, arguments: tuple[Any, ...]) -> Any:
        """The value that some premise gives a name, or None."""
        if (question := (head, arguments, self.signs.known)) in self._found:
            return self._found[question]
        for premise, bound in self._matches(head, arguments, equation=True):
            assert isinstance(premise.relation, ast.Compare)
            with suppress(Stuck), self._using(premise, bound):
                if premise.target:
                    value = self._solution(self._number(self.gap(premise.relation, bound)), opaque(head, *arguments))
                else:
                    value = self.value(premise.relation.comparators[0], bound)
                self._found[question] = value
                return value
        return None

    def _lookup(self, head: str, arguments: tuple[Any, ...]) -> Any:
        if head in self.names:
            try:
                return sympy.sympify(self.names[head](*arguments) if arguments else self.names[head])
            except (LookupError, TypeError):
                raise Stuck(f"the instance has no value for {head}") from None
        self._check_domain(head, arguments)
        if (value := self._rewritten(head, arguments)) is not None:
            return value
        if head.endswith("'()") and len(arguments) == 1:
            slope = self.calculus.derivative(lambda at: self._lookup(head[:-3] + "()", (at,)), arguments[0])
            if not self._active:
                self._found[head, arguments, self.signs.known] = slope
            return slope
        if arguments and head not in self._matrices:
            return opaque(head, *arguments)
        if head in self._matrices | self._vectors:
            # Two C's cancel in a word, so the theorem that says so must be cited.
            require(head == "C" or head in self._vectors, f"nothing is cited about the matrix {head}")
            require(self.stating(expression("C^2 = 2^N*I"), {}), "the square of C is not cited")
            return self._word(sympy.S.One, int(head == "C"), head * (head != "C"))
        require(head != "oo", "infinity is not a number")
        whole = head in WHOLE and head not in self._defined
        return sympy.pi if head == "pi" else sympy.Symbol(head, **{"integer" if whole else "real": True})

    def _check_domain(self, head: str, arguments: tuple[Any, ...]) -> None:
        """A term without a value must not cancel. A cited fact vouches for its own terms."""
        require(head not in self._infinite, f"{head} may be infinite")
        require(head not in self._arrays, f"{head} is no number, and only its entries are known")
        if not (self._active and self._active[-1].cited):
            require(not head.endswith("[]") or all(one.is_integer for one in arguments), "an index may not be whole")
            if head in self._domains and not any(head in one.presupposed for one in self._hypotheses):
                place = {"s": arguments[0]} if arguments else {}
                inside = (self.holds(one, place) for one in conditions(self._domains[head]))
                require(all(inside), f"{head} may have no value there")

    @property
    def _hypotheses(self) -> Iterator[Premise]:
        return (one for one in self.premises if not one.cited)

    def _check_slope(self, head: str, arguments: tuple[Any, ...]) -> None:
        """An unknown function is taken to be smooth, unless the setting or a hypothesis says what it is."""
        given = {one.pattern[0] for one in self._hypotheses if one.pattern and one.variables and one.is_equation}
        for _, body, variable, _ in filter(None, (binding(one.relation) for one in self._hypotheses)):
            for link in (Premise(one) for one in links(body) if variable not in WHOLE):
                if not (link.pattern and link.is_equation):
                    applied = (application(one) for one in ast.walk(link.relation) if isinstance(one, ast.expr))
                    given |= {one[0] for one in applied if one}
        require(head not in given and head not in _FUNCTIONS, f"{head} may not be smooth")
        self._check_domain(head.removesuffix("()") + "'()", arguments)

    def _word(self, entry: Any, length: int = 0, vector: str = "") -> Word:
        return Word(entry, length, 2 ** self.value(ast.Name("N"), {}), vector)

    @staticmethod
    def _number(value: Any) -> Any:
        require(isinstance(value, sympy.Expr) and not value.is_Matrix, "a matrix stands where a number must")
        return value

    def _end(self, node: ast.expr, bound: Bound) -> Any:
        return _INFINITE[wording(node)] if wording(node) in _INFINITE else self._number(self.value(node, bound))

    def value(self, node: ast.expr, bound: Bound) -> Any:
        match node:
            case ast.Constant(value=number):
                return sympy.Rational(str(number))
            case ast.Name(id=name) if name in bound:
                return bound[name]
            case ast.UnaryOp(operand=operand):
                return -1 * self.value(operand, bound)
            case ast.BinOp(left=left, op=operator, right=right):
                return self._operation(self.value(left, bound), operator, self.value(right, bound))
            case ast.IfExp(test=ast.Compare(ops=[_]) as test, body=body, orelse=other):
                if self.holds(test, bound):
                    return self.value(body, bound)
                require(self.holds(negation(test), bound), "a condition is not decided")
                return self.value(other, bound)
            case ast.Subscript(value=base, slice=at) if not isinstance(base, ast.Name):
                matrix = self.value(base, bound)
                place = [self.value(one, bound) for one in (at.elts if isinstance(at, ast.Tuple) else [at])]
                require(isinstance(matrix, sympy.MatrixBase) and len(place) == 1 + (matrix.cols > 1), "no such entry")
                require(all(one.is_Integer and 0 <= one < matrix.rows for one in place), "no such entry")
                return matrix[place[0], place[-1] if matrix.cols > 1 else 0]
        if quantified := binding(node):
            known = None if self._shadowed(node, bound) else self._rewritten(wording(node), ())
            return self._binder(*quantified, bound) if known is None else known
        if not (applied := application(node)):
            raise Stuck(f"{ast.unparse(node)} is not a number")
        arguments = tuple(self._number(self.value(argument, bound)) for argument in applied[1])
        return (
            self._function(applied[0], *arguments) if applied[0] in _FUNCTIONS else self._lookup(applied[0], arguments)
        )

    def _operation(self, left: Any, operator: ast.operator, right: Any) -> Any:
        try:
            match operator:
                case ast.Add():
                    return left + right
                case ast.Sub():
                    return left + -1 * right
                case ast.Mult():
                    product = left * right
                    require(not isinstance(product, Word) or product.links < _LONGEST_WORD, "the word is too long")
                    return product
                case ast.Div():
                    return left * self.calculus.power(self._number(right), -sympy.S.One)
                case ast.Mod():
                    rest = self._number(left) % right if self._number(right).is_Integer and right > 0 else sympy.nan
                    require(rest.is_Integer, "a remainder is not known")
                    return rest
            if isinstance(left, Word):
                return left.power(self._number(right), self.calculus.power)
            if isinstance(left, sympy.MatrixBase):
                require(self._number(right).is_Integer and (right >= 0 or self.signs.nonzero(left.det())), "no power")
                return left**right
            return self.calculus.power(left, self._number(right))
        except (TypeError, sympy.ShapeError):
            raise Stuck("the shapes do not fit") from None

    def _function(self, head: str, *arguments: Any) -> Any:
        match head, *arguments:
            case "sqrt()", number:
                return self.calculus.power(number, sympy.S.Half)
            case "exp()", number:
                return sympy.exp(sympy.expand(number))
            case "abs()", number:
                return side * number if (side := self.signs.side(number, strict=False)) else sympy.Abs(number)
            case "max()", *numbers:
                return self.calculus.greatest(*numbers)
            case "factorial()", number:
                require(number.is_integer and self.signs.at_most(0, number), "a factorial needs a natural number")
                return sympy.factorial(sympy.expand(number))
            case "binomial()", top, bottom:
                whole, first, second = map(partial(self._function, "factorial()"), (top, bottom, top - bottom))
                return whole / first / second
        raise Stuck(f"{head} is not evaluated")

    def check_binder(self, body: ast.expr, variable: str) -> None:
        """Names such as p[i] depend on N without showing it, so a term with one of them cannot be read at another N.

        The same goes for a letter that a hypothesis ties to such names, as the landscape q^j ties q.
        """
        meant = self._defined | self._matrices | self._vectors
        require(variable not in meant | {"oo", "pi"}, f"{variable} is no variable")
        ties = [one.relation for one in self.premises if not one.cited and not one.variables and _calls(one.relation)]
        tied = not any(one.cited for one in self._active) and any(variable in letters(one) for one in ties)
        hidden = _calls(body) or letters(body) & (meant | self._fixed) - {variable, "mu"}
        tied |= variable in self._fixed | self.setting.names("parameters")
        require(not (hidden and tied), f"{variable} is varied under a name that needs it")

    def _binder(self, name: str, body: ast.expr, variable: str, ends: list[ast.expr], bound: Bound) -> Any:
        self.check_binder(body, variable)
        calculus, limits = self.calculus, [self._end(end, bound) for end in ends]
        vouched = bool(self._active and self._active[-1].cited)

        def term(at: Any) -> Any:
            return self.value(body, {**bound, variable: at})

        def number(at: Any) -> Any:
            return self._number(term(at))

        match name, *limits:
            case "Sum", first, last:
                return calculus.total(term, first, last, vouched)
            case "SumExcept", skipped if skipped.is_integer:
                size = self.value(ast.Name("N"), bound)
                require(self.signs.at_most(0, skipped) and self.signs.at_most(skipped, size), "no such class")
                before = calculus.total(number, sympy.S.Zero, skipped - 1, False)
                return before + calculus.total(number, skipped + 1, size, False)
            case "Product", first, last:
                return calculus.product(number, first, last)
            case "Limit", sympy.oo:
                return calculus.limit(number, variable in WHOLE)
            case "Derivative", at if at.is_finite is not False and variable not in WHOLE:
                return calculus.derivative(number, at)
            case "Sup", first, last if variable not in WHOLE:
                return calculus.supremum(number, first, last)
            case "Root", place if variable not in WHOLE:
                return calculus.root(number, place)
            case "Diag", 0, last if last == self.value(ast.Name("N"), {}) and self._matrices:
                return self._diagonal(number, last)
        raise Stuck(f"this {name} is not evaluated")

    def _diagonal(self, term: Term, last: Any) -> Any:
        if self.names:
            require(last.is_Integer, "an instance needs a length")
            return sympy.diag(*(term(sympy.S(at)) for at in range(last + 1)))
        variable, entry = self.calculus.general(term, 0, last)
        return self._word(entry.xreplace({variable: index(0)}))
