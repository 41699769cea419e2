"""A certificate as a Coq theorem, which a verified checker proves by computation."""

from collections.abc import Mapping
from dataclasses import dataclass

from verify.coq.toolchain import LOGICAL_PATH


@dataclass(frozen=True)
class Translation:
    spec: str  # the module of theories/spec that defines every word of the statement
    statement: str
    checker: str  # the module with the verified checker, whose verdict of success is `Accepted`
    soundness: str  # its theorem, applied to all but the hypothesis that the verdict is `Accepted`
    verdict: str  # the checker, applied to this certificate
    reasons: Mapping[str, str]  # what each other verdict means
    omitted: tuple[str, ...] = ()  # the parts of the claim that the statement leaves out, in words

    @property
    def theorem(self) -> str:
        return f"Theorem certificate :\n  {self.statement}."

    def proof_file(self) -> str:
        return (
            "(** A certificate of crow-kimura-verify. The specification defines every word of the theorem. *)\n\n"
            f"{self._header()}\n{self.theorem}\nProof.\n  apply ({self.soundness}).\n"
            f"  vm_cast_no_check (eq_refl {self.checker}.Accepted).  (* the kernel runs the checker at Qed *)\n"
            "Qed.\n\nPrint Assumptions certificate.\n"
        )

    def verdict_file(self) -> str:
        """Prints the checker's verdict, which a failed proof does not show."""
        return f"{self._header()}Eval vm_compute in {self.verdict}.\n"

    def _header(self) -> str:
        """The checker is not imported, so that no name of its own can change what the theorem says."""
        start = f"From {LOGICAL_PATH} Require"
        return f"{start} Import {self.spec}.\n{start} {self.checker}.\nOpen Scope number_scope.\n"
