"""The claims and witnesses of each kind as they are stored, with every number as text (docs/format.md)."""

from collections.abc import Iterable
from typing import Literal, NotRequired, TypedDict

from verify.numerics.exact import text
from verify.numerics.interval import Bounds, Interval

Phase = Literal["localised", "critical", "delocalised", "no-threshold"]
PaperFormulas = Literal["hold", "fail", "unsettled", "inapplicable"]
Verdict = Literal["proved", "refuted", "undecided"]

Frequency = TypedDict("Frequency", {"class": str, "lower": str, "upper": str})
Decay = TypedDict("Decay", {"class": str, "constant": NotRequired[str], "exponent": str})


def by_class(frequencies: Iterable[tuple[int, Interval]]) -> list[Frequency]:
    return [{"class": text(i), **interval.to_json()} for i, interval in frequencies]


class Claim(TypedDict):
    """What most kinds claim."""

    mean_fitness: Bounds
    frequencies: list[Frequency]


class Witness(TypedDict):
    digits: str


class GenotypeFrequency(Bounds):
    genotype: str


class ThresholdClaim(TypedDict, total=False):
    phase: Literal["no-threshold"]
    threshold: Bounds
    paper_threshold: Bounds


class EquilibriumClaim(Claim, total=False):
    mean_distance: Bounds
    distance_variance: Bounds
    mutation_load: Bounds
    spectral_gap: Bounds
    ancestral_frequencies: list[Frequency]
    bulk: Bounds  # the sum of the frequencies that are listed
    fittest: str  # on genotypes: the one from which the classes count their distance
    genotypes: list[GenotypeFrequency]
    least: Bounds  # for uncertain values: the mean fitness at the two corners
    greatest: Bounds


class Classes(TypedDict):
    first: str
    last: str


class WellWitness(TypedDict):
    value: str
    pivots: list[str]


class Stretch(Classes, total=False):
    well: WellWitness


class ClosureWitness(TypedDict):
    closure: str
    floor: NotRequired[str]
    pivots: NotRequired[list[str]]
    stretches: NotRequired[list[Stretch]]


GapWitness = TypedDict(
    "GapWitness", {"bracket": Bounds, "digits": str, "class": str, "neighbour": str, "toll": str, "twists": list[str]}
)


class EquilibriumWitness(Witness):
    bracket: Bounds
    twist: str
    window: Classes
    left: ClosureWitness
    right: ClosureWitness
    fittest: NotRequired[str]
    well: NotRequired[WellWitness]
    shift: NotRequired[str]
    folded: NotRequired[Literal[True]]
    floor: NotRequired[str]
    gap: NotRequired[GapWitness]


class LimitClaim(Claim, total=False):
    """The kind `maximum-principle` has none of the optional fields."""

    phase: Phase
    paper_formulas: PaperFormulas
    peak: str
    threshold: Bounds
    paper_threshold: Bounds
    generating_function: dict[Literal["numerator", "denominator"], list[str]]
    ratio: Bounds
    ratio_back: Bounds
    mutant_fraction: Bounds


class BackgroundWitness(Bounds):
    point: str
    cuts: list[str]


class LimitWitness(Witness, total=False):
    start: str
    background: BackgroundWitness
    terms: str
    point: str


class ConvergeClaim(Claim):
    limit: Bounds
    order: str
    rate: NotRequired[Bounds]
    root_rate: NotRequired[Bounds]


class ConvergeWitness(Witness, total=False):
    bracket: Bounds
    window: str
    start: str
    margin: str
    pivot: str


class Term(TypedDict, total=False):
    k: str
    value: str
    distance: str


class SeriesClaim(Term, total=False):
    terms: list[Term]
    mean_fitness: Bounds
    formula: list[str]
    C: list[list[str]]
    F: list[list[str]]


class SeriesWitness(TypedDict, total=False):
    digits: str
    depth: str


class Answer(TypedDict):
    verdict: Verdict
    reason: str


class RemarkClaim(Answer, total=False):
    peak: str
    bounds: list[Decay]
    orders: list[Decay]


class LemmaClaim(Answer, total=False):
    predicted: str | Bounds  # an interval only for a formula whose maximum is not known exactly
    mean_fitness: Bounds
    gap: Bounds
    threshold: Bounds
    paper_threshold: Bounds


class Rung(Claim):
    N: str


class ConjectureClaim(TypedDict):
    remark_3_4: RemarkClaim
    lemma_3_10: LemmaClaim
    ladder: list[Rung]


class LimitProof(TypedDict):
    claim: LimitClaim
    witness: LimitWitness


class ConjectureWitness(TypedDict, total=False):
    from_N: str
    limit: LimitProof
    separator: str
    ladder: list[EquilibriumWitness]
