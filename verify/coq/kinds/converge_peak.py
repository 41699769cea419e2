"""The central peak's bounds for every even N from N0 on, as a Coq theorem."""

from typing import Any

from verify.checker import budget
from verify.checker.asymptotic.tails import read_frequencies, read_model
from verify.checker.reading import fields, integer, rational, require
from verify.coq import terms
from verify.coq.kinds import named
from verify.coq.kinds.planning import within_limit
from verify.coq.translation import Translation

_REASONS = {
    "BadRate": "the mutation rate is not positive",
    "BadLength": "from_N is not positive",
    "LimitFails": "the claimed bounds are not proved for the limit",
    "MeanFitnessFails": "the claimed bounds are not proved for the mean fitness",
    "RateFails": "the claimed bounds are not proved for the rate",
    "FrequencyFails": "the claimed bounds are not proved for the frequency of class",
}


def translate(model: Any, claim: Any, witness: Any) -> Translation:
    _, mutation_rate = read_model(model, ["from_N"])
    N0 = integer(model["from_N"], "from_N", 1, budget.SEQUENCE_LENGTH)
    fields(claim, "the claim", ["mean_fitness", "limit", "order", "rate", "frequencies"])
    require(rational(claim["order"], "the order") == 1, "the order of convergence is 1/N")
    precision = named.precision_term(named.precision(fields(witness, "the witness", ["digits"]), mutation_rate, N0))

    reach = (N0 + 1) // 2
    frequencies = named.frequencies(claim["frequencies"], -reach, reach)
    farthest = max((abs(i) for i, _ in read_frequencies(claim["frequencies"], -reach, reach)), default=0)
    within_limit(farthest, named.CLASSES, "the distance of a class from the centre")
    mu, start = terms.number(model["mu"], "mu"), terms.whole(N0)
    limit, mean, rate = (terms.interval(claim[name], f"the {name}") for name in ("limit", "mean_fitness", "rate"))
    return Translation(
        spec="Named",
        statement=(
            f"let models := peak_model (value {mu}) in\n"
            f"  let limit := peak_limit (value {mu}) in\n"
            "  tends even_length models mean limit /\\\n"
            f"  within {limit} limit /\\\n"
            "  (exists rate, 0 < rate /\\\n"
            "    tends even_length models (fun N lambda _ => (IZR N * (lambda - limit))%R) rate) /\\\n"
            f"  from_length even_length models {start} (fun N lambda p =>\n"
            f"    within {mean} lambda /\\\n"
            f"    within {rate} (IZR N * (lambda - limit)) /\\\n"
            f"    frequencies (centred N p) {frequencies})"
        ),
        checker="PeakChecker",
        soundness=f"PeakChecker.band_check_sound {precision}",
        verdict=f"PeakChecker.check_band {precision} {mu} {start} {limit} {mean} {rate} {frequencies}",
        reasons=_REASONS,
    )
