"""What a proof may cite: the definitions of a setting, the statements of a theorem, and facts proved before."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from verify.auditing.notation import conditions, expression, substituted

WHOLE = frozenset("NAKahijkln")  # the letters for whole numbers; all others are real


@dataclass(frozen=True, eq=False)
class Setting:
    """What the names in a formula mean. A fact holds in its own setting, and in each that extends it.

    `fixed` are the letters that the meaning of other names depends on, and `defined` those that have a value of their
    own. Every other letter is arbitrary, within the hypotheses. `parameters` are arbitrary too, but some name depends
    on them. An `infinite` name may be no number, unless a later setting calls it `finite`. `arrays` are known by their
    entries only. `domains` says when a letter has a value, or at which s a function has one.
    """

    name: str
    words: str
    extends: tuple[Setting, ...] = ()
    fixed: str = ""
    defined: str = ""
    matrices: str = ""
    vectors: str = ""
    parameters: str = ""
    infinite: str = ""
    finite: str = ""
    arrays: str = ""
    domains: Mapping[str, str] = field(default_factory=dict)
    definitions: list[Fact] = field(default_factory=list, repr=False)

    @property
    def lineage(self) -> list[Setting]:
        return list(dict.fromkeys([*(one for parent in self.extends for one in parent.lineage), self]))

    def names(self, *kinds: str) -> set[str]:
        return {name for one in self.lineage for kind in kinds for name in getattr(one, kind).split()}

    def define(self, formula: str, hypotheses: str = "") -> Fact:
        self.definitions.append(Fact(self, hypotheses, formula))
        return self.definitions[-1]


@dataclass(frozen=True, eq=False)
class Theorem:
    """A result under its heading on a page of docs/. `depends` are the results that its written proof there uses."""

    page: str
    heading: str
    depends: tuple[Theorem, ...] = ()
    statements: list[Fact] = field(default_factory=list, repr=False)

    @property
    def name(self) -> str:
        return f"{self.heading.split(' (')[0].lstrip('0123456789. ')} of docs/{self.page}"

    @property
    def anchor(self) -> str:
        return f"{self.page}#" + re.sub(r"[^\w -]", "", self.heading.lower()).replace(" ", "-")

    @property
    def ancestry(self) -> list[Theorem]:
        return list(dict.fromkeys([self, *(one for other in self.depends for one in other.ancestry)]))

    def to_json(self) -> dict[str, object]:
        statements = [{"setting": one.setting.name, **one.to_json()} for one in self.statements]
        depends = [one.name for one in self.depends]
        return {"theorem": self.name, "anchor": f"docs/{self.anchor}", "depends": depends, "statements": statements}

    def states(self, setting: Setting, hypotheses: str, formula: str, coq: tuple[str, ...] = ()) -> Fact:
        """`coq` names theorems of the library, as `Module.name`, that together prove this very statement."""
        self.statements.append(Fact(setting, hypotheses, formula, self, coq))
        return self.statements[-1]


@dataclass(frozen=True, eq=False)
class Fact:
    """A formula that holds under hypotheses: by a theorem, by a proof that the audit checks, or else by definition."""

    setting: Setting
    hypotheses: str
    formula: str
    theorem: Theorem | None = None
    coq: tuple[str, ...] = ()
    proof: Proof | None = None

    def to_json(self) -> dict[str, object]:
        return {"hypotheses": self.hypotheses, "formula": self.formula, "coq": list(self.coq)}

    def at(self, **letters: object) -> Use:
        return Use(self).at(**letters)

    def equation(self, **letters: object) -> Use:
        return Use(self).equation(**letters)

    def solved_for(self, target: str) -> Use:
        return Use(self).solved_for(target)

    def in_the_limit(self) -> Use:
        return Use(self, once=True, limit=True)


@dataclass(frozen=True)
class Use:
    """A citation. It rewrites its left side or `target` wherever that occurs, or if `once` is one given equation."""

    fact: Fact
    letters: tuple[Mapping[str, ast.expr], ...] = ()
    target: str = ""
    once: bool = False
    limit: bool = False

    def at(self, **letters: object) -> Use:
        if taken := letters.keys() & self.fact.setting.names("fixed", "defined"):
            raise ValueError(f"{taken} cannot be chosen: the setting gives it a meaning")
        return replace(self, letters=(*self.letters, {name: expression(str(text)) for name, text in letters.items()}))

    def equation(self, **letters: object) -> Use:
        return replace(self.at(**letters), once=True)

    def solved_for(self, target: str) -> Use:
        return replace(self, target=target)

    def read(self, text: str) -> Iterator[ast.expr]:
        for node in conditions(text):
            for values in self.letters:
                node = substituted(node, values)
            yield node


@dataclass(frozen=True, eq=False)
class Proof:
    """What to cite, and how. Nothing in it is trusted but the cited definitions and theorems.

    `induction` is a letter and its first value, `split` a condition to tell two cases by, and `squeeze` a bound that
    tends to 0.
    """

    uses: tuple[Use, ...]
    induction: tuple[str, str] | None = None
    split: str = ""
    squeeze: str = ""

    @property
    def facts(self) -> list[Fact]:
        """All that is cited, directly or through facts that were proved before."""
        found = (one for use in self.uses for one in (use.fact, *(use.fact.proof.facts if use.fact.proof else ())))
        return list(dict.fromkeys(found))


def by(*cited: Fact | Use, induction: tuple[str, str] | None = None, split: str = "", squeeze: str = "") -> Proof:
    return Proof(tuple(one if isinstance(one, Use) else Use(one) for one in cited), induction, split, squeeze)
