"""A limit of the central peak or the additive landscape as a Coq theorem.

The phase `no-threshold` is the theorem's first line: the same formulas give the limit at every mutation rate.
"""

from typing import Any

from verify.checker.asymptotic.tails import LAST_CLASS, read_model
from verify.checker.landscapes import CentralPeak
from verify.checker.reading import fields, require
from verify.coq import terms
from verify.coq.kinds import named
from verify.coq.translation import Translation

_REASONS = {
    "BadRate": "the mutation rate is not positive",
    "LimitFails": "the claimed bounds are not proved for the limit of the mean fitness",
    "RatioFails": "the claimed bounds are not proved for the ratio",
    "FractionFails": "the claimed bounds are not proved for the mutant fraction",
    "FrequencyFails": "the claimed bounds are not proved for the frequency of class",
}


def translate(model: Any, claim: Any, witness: Any) -> Translation:
    landscape, rate = read_model(model)
    central = isinstance(landscape, CentralPeak)
    parameter = "ratio" if central else "mutant_fraction"
    fields(claim, "the claim", ["phase", "mean_fitness", "frequencies", parameter])
    require(claim["phase"] == "no-threshold", "this landscape's phase is 'no-threshold'")
    precision = named.precision_term(named.precision(fields(witness, "the witness", ["digits"]), rate))

    mu, mean = terms.number(model["mu"], "mu"), terms.interval(claim["mean_fitness"], "the mean fitness")
    shape = terms.interval(claim[parameter], f"the {parameter.replace('_', ' ')}")
    frequencies = named.frequencies(claim["frequencies"], -LAST_CLASS * central, LAST_CLASS)
    if central:
        checker, check, soundness = "PeakChecker", "check_limit", "limit_check_sound"
        solved, limit, formula, law = "peak_converges", "peak_limit", "peak_ratio", f"(peak_law (value {mu}))"
    else:
        checker, check, soundness = "AdditiveChecker", "check", "additive_check_sound"
        solved, limit, formula, law = "additive_solved", "additive_mean", "mutant_fraction", "(fun _ => 0%R)"
    parts = [
        f"(forall mu, 0 < mu -> {solved} mu)",
        f"0 < value {mu}",
        f"within {mean} ({limit} (value {mu}))",
        f"within {shape} ({formula} (value {mu}))",
        f"frequencies {law} {frequencies}",
    ]
    return Translation(
        spec="Named",
        statement=" /\\\n  ".join(parts),
        checker=checker,
        soundness=f"{checker}.{soundness} {precision}",
        verdict=f"{checker}.{check} {precision} {mu} {mean} {shape} {frequencies}",
        reasons=_REASONS,
    )
