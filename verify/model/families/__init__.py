"""The families of landscapes, one to a file."""

from verify.model.families.additive import Additive
from verify.model.families.central_peak import CentralPeak
from verify.model.families.formula import Formula
from verify.model.families.geometric import Geometric
from verify.model.families.lethal import Lethal
from verify.model.families.listed import Listed
from verify.model.families.periodic import Periodic

__all__ = ["Additive", "CentralPeak", "Formula", "Geometric", "Lethal", "Listed", "Periodic"]
