"""Certificates as Coq theorems, checked by Coq's kernel or exported for others to compile (docs/coq.md)."""

from verify.coq.exporting import export
from verify.coq.proving import CoqProof, prove, prove_theorem
from verify.coq.toolchain import available

__all__ = ["CoqProof", "available", "export", "prove", "prove_theorem"]
