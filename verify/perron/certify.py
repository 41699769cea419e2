"""The certificate of the equilibrium on genotypes, or of Eigen's model on classes."""

from dataclasses import replace
from decimal import localcontext
from typing import Any

import numpy as np

from verify import progress
from verify.certificate import gate
from verify.certificate.kinds import EquilibriumCertificate
from verify.errors import InputError, Undecided
from verify.model.eigen import EigenModel
from verify.model.genotypes import GenotypeModel
from verify.model.request import Request
from verify.numerics.exact import decimal_context
from verify.perron import stating
from verify.perron.classes import Classes
from verify.perron.genotypes import Genotypes
from verify.perron.precision import Proof, Tie, first_precision


@progress.job("proving")
def certify(model: EigenModel | GenotypeModel, request: Request) -> EquilibriumCertificate:
    for name in ("gap", "ancestors"):
        if getattr(request, name):
            raise InputError(f"the option {name!r} is for the Crow-Kimura model on classes alone")
    claim, witness = approx_solution(model, request)
    return gate.issue(EquilibriumCertificate, model.kind, model.to_json(), claim, witness)


def approx_solution(model: EigenModel | GenotypeModel, request: Request) -> tuple[dict[str, Any], dict[str, Any]]:
    """A claim and its witness, which only the gate proves."""
    with localcontext(decimal_context(first_precision(request.digits))), np.errstate(all="ignore"):
        return _find(model, request)


def _find(model: EigenModel | GenotypeModel, request: Request) -> tuple[dict[str, Any], dict[str, Any]]:
    """Frequencies that are only a default are left out where the top eigenvalue is tied."""
    system = Classes(model) if isinstance(model, EigenModel) else Genotypes(model)
    wanted = stating.Wanted.of(system, request)
    proof = Proof(system, wanted.digits, wanted.operations(system))
    proof.resolve_mean(request.summaries)
    if wanted.needs_vector:
        try:
            proof.resolve_frequencies(wanted.insists)
        except Tie as tie:
            if wanted.insists:
                raise Undecided(f"{tie}; the mean fitness alone can be proved") from None
            wanted = replace(wanted, classes=[], genotypes=[])
    witness, p = proof.witness()
    return stating.claim(system, wanted, proof.search.mean, proof.error, p), witness
