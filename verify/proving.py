"""The prover for each kind of model at one sequence length."""

from typing import assert_never

from verify.certificate.kinds import EquilibriumCertificate
from verify.finite.certify import certify
from verify.model.eigen import EigenModel
from verify.model.genotypes import GenotypeModel
from verify.model.kinds import AnyModel, Uncertain
from verify.model.model import Model
from verify.model.request import Request


def prove(model: AnyModel, request: Request) -> EquilibriumCertificate:
    """The other provers are loaded on use, which keeps a small `certify` quick."""
    match model:
        case Model():
            return certify(model, request)
        case EigenModel() | GenotypeModel():
            from verify.perron.certify import certify as by_one_product

            return by_one_product(model, request)
        case Uncertain():
            from verify.monotone.range import certify as by_corners

            return by_corners(model, request)
    assert_never(model)
