"""A certificate as a Coq theorem, which a verified checker proves by computation."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from verify.coq.toolchain import LOGICAL_PATH


@dataclass(frozen=True)
class Translation:
    spec: str  # the module of theories/spec that defines every word of the statement
    statement: str
    checker: str  # the module with the verified checker, whose verdict of success is `Accepted`
    soundness: str  # its theorem, applied to all but the hypothesis that the verdict is `Accepted`
    verdict: str  # the checker, applied to this certificate
    reasons: Mapping[str, str]  # what each verdict that rejects it means
    omitted: tuple[str, ...] = ()  # the parts of the claim that the statement leaves out, in words
    doubts: Mapping[str, str] = field(default_factory=dict)  # what each verdict that decides nothing means
    also: "Translation | None" = None  # a second statement of the theorem, in the words of the same `spec`

    @property
    def parts(self) -> list["Translation"]:
        return [self, self.also] if self.also else [self]

    @property
    def modules(self) -> list[str]:
        return [self.spec, *dict.fromkeys(part.checker for part in self.parts)]

    @property
    def theorem(self) -> str:
        statement = f"({self.statement}) /\\\n  ({self.also.statement})" if self.also else self.statement
        return f"Theorem certificate :\n  {statement}."

    def proof_file(self) -> str:
        steps = "  split.\n" * bool(self.also) + "".join(
            f"  apply ({part.soundness}).\n"
            f"  vm_cast_no_check (eq_refl {part.checker}.Accepted).  (* the kernel runs the checker at Qed *)\n"
            for part in self.parts
        )
        return (
            "(** A certificate of crow-kimura-verify. The specification defines every word of the theorem. *)\n\n"
            f"{self._header()}\n{self.theorem}\nProof.\n{steps}Qed.\n\nPrint Assumptions certificate.\n"
        )

    def verdict_file(self) -> str:
        """Prints the checker's verdict on each part, which a failed proof does not show."""
        return self._header() + "".join(f"Eval vm_compute in {part.verdict}.\n" for part in self.parts)

    def _header(self) -> str:
        """No checker is imported, so that no name of its own can change what the theorem says."""
        start, (spec, *checkers) = f"From {LOGICAL_PATH} Require", self.modules
        return f"{start} Import {spec}.\n{start} {' '.join(checkers)}.\nOpen Scope number_scope.\n"
