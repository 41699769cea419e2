"""A class for each kind of certificate, which says what its attributes are.

An attribute whose field this certificate does not claim raises AttributeError.
"""

from fractions import Fraction
from typing import Literal, NotRequired, TypedDict

from verify.certificate import claims
from verify.certificate.document import Certificate
from verify.certificate.laws import Law
from verify.numerics.interval import Interval

Decay = TypedDict("Decay", {"class": Fraction, "constant": NotRequired[Fraction], "exponent": Fraction})


class Term(TypedDict):
    k: Fraction
    value: Fraction
    distance: Fraction


class Remark(claims.Answer, total=False):
    peak: Fraction
    bounds: list[Decay]
    orders: list[Decay]


class Lemma(claims.Answer, total=False):
    predicted: Fraction | Interval
    mean_fitness: Interval
    gap: Interval
    threshold: Interval
    paper_threshold: Interval


class Rung(TypedDict):
    N: Fraction
    mean_fitness: Interval
    frequencies: Law[int]


class EquilibriumCertificate(Certificate):
    claim: claims.EquilibriumClaim
    witness: claims.EquilibriumWitness
    mean_fitness: Interval
    frequencies: Law[int]
    mean_distance: Interval
    distance_variance: Interval
    mutation_load: Interval
    spectral_gap: Interval
    ancestral_frequencies: Law[int]
    bulk: Interval
    fittest: str
    genotypes: Law[str]
    least: Interval
    greatest: Interval


class ThresholdCertificate(Certificate):
    claim: claims.ThresholdClaim
    phase: Literal["no-threshold"]
    threshold: Interval
    paper_threshold: Interval


class LimitCertificate(Certificate):
    claim: claims.LimitClaim
    witness: claims.LimitWitness
    mean_fitness: Interval
    frequencies: Law[int]
    phase: claims.Phase
    paper_formulas: claims.PaperFormulas
    peak: Fraction
    threshold: Interval
    paper_threshold: Interval
    generating_function: dict[Literal["numerator", "denominator"], list[Fraction]]
    ratio: Interval
    ratio_back: Interval
    mutant_fraction: Interval


class ConvergeCertificate(Certificate):
    claim: claims.ConvergeClaim
    witness: claims.ConvergeWitness
    mean_fitness: Interval
    frequencies: Law[int]
    limit: Interval
    order: Fraction
    rate: Interval
    root_rate: Interval


class SeriesCertificate(Certificate):
    claim: claims.SeriesClaim
    witness: claims.SeriesWitness
    k: Fraction
    value: Fraction
    distance: Fraction
    terms: list[Term]
    mean_fitness: Interval
    formula: list[Fraction]
    C: list[list[Fraction]]
    F: list[list[Fraction]]


class ConjectureCertificate(Certificate):
    claim: claims.ConjectureClaim
    witness: claims.ConjectureWitness
    remark_3_4: Remark
    lemma_3_10: Lemma
    ladder: list[Rung]


KINDS: dict[str, type[Certificate]] = {
    "equilibrium": EquilibriumCertificate,
    "genotypes": EquilibriumCertificate,
    "eigen": EquilibriumCertificate,
    "range": EquilibriumCertificate,
    "threshold": ThresholdCertificate,
    "limit": LimitCertificate,
    "maximum-principle": LimitCertificate,
    "converge": ConvergeCertificate,
    "series": SeriesCertificate,
    "conjecture": ConjectureCertificate,
}
