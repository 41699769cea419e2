"""Coq's verdict on the limits of periodic and geometric landscapes. The Python checker has no part in it."""

import json
import re
from copy import deepcopy
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

import verify
from verify.coq import prove
from verify.coq.kinds import limit_tail, translate
from verify.errors import Rejected, Undecided

FROZEN = Path(__file__).parents[1] / "frozen" / "format-1"


def stored(name, **changes):
    """A frozen certificate with some fields changed or, by None, removed. Two underscores lead into a field."""
    document = json.loads((FROZEN / f"limit-{name}.json").read_text(encoding="utf-8"))
    for path, value in changes.items():
        *parents, last = (int(key) if key.isdigit() else key for key in path.split("__"))
        owner = reduce(getitem, parents, document if parents[:1] in (["model"], ["witness"]) else document["claim"])
        owner[last] = deepcopy(value)
        if value is None:
            del owner[last]
    return document


def fresh(landscape, mu, **options):
    return json.loads(verify.limit(landscape, mu=mu, **options).dumps())


def assert_verdicts(run_coq, cases):
    printed = run_coq("".join(translate(document).verdict_file() for document, _ in cases), "LimitChecker")
    assert re.findall(r"= LimitChecker\.(\w+(?: \d+)?)", printed) == [verdict for _, verdict in cases]


def test_the_theorem_states_the_whole_claim(coq):
    proof = prove(stored("periodic"))
    for part in (
        "as_N_grows (Periodic [1; 2] [0; 1]) 1 [PeakAt 1; ThresholdIn 1.4142135623730950488016887242096 1.41",
        "Phase Localised; BelowPaperThreshold; FormulasHold; MeanFitnessTends 1 1;",
        "GeneratingFunction [0; (1 / 3); (1 / 6)] [1; 0; (-0.5)]; FrequenciesTend [Frequency 0 0 0;",
        "Frequency 2000 3.1108787283440629299669651490793e-302 3.1108787283440629299669651490794e-302]]",
    ):
        assert part in " ".join(proof.theorem.split())
    assert not proof.omitted


def test_true_claims_are_accepted(run_coq):
    documents = [
        *map(stored, ["critical", "delocalised", "geometric", "geometric-delocalised", "recurring"]),
        fresh("single-peak", 1),
        fresh("geometric:0.99", "0.999"),
        fresh("(3,-1,2,2,0)...", "1/7"),
        fresh("5,5,1,(4,0,0,4.5,-3)...", "1/3", classes="0,9,1000"),
        fresh("1,(0,0,9/10)...", "0.3" + "9" * 40),
        fresh("1,(0,0,9/10)...", "0.4" + "0" * 40 + "1"),
    ]
    assert_verdicts(run_coq, [(document, "Accepted") for document in documents])


def test_false_claims_are_rejected(run_coq):
    root, point = "1.4142135623730950488016887242097", {"lower": "0.57", "upper": "0.57"}
    law = [{"class": "0", "lower": "0.1", "upper": "0.2"}]
    cases = [
        (stored("periodic", peak="0"), "PeakFails"),
        (stored("periodic", peak=None), "PeakFails"),
        (stored("recurring", peak="1"), "PeakFails"),
        (stored("periodic", threshold__lower=root), "ThresholdFails"),
        (stored("periodic", threshold__upper=root[:-1]), "ThresholdFails"),
        (stored("periodic", threshold__upper="-2"), "ThresholdFails"),
        (stored("recurring", threshold__lower="1e-30"), "ThresholdFails"),
        (stored("geometric", threshold__upper="0.999"), "ThresholdFails"),
        (stored("periodic", model__landscape__period=["0", "1.001"]), "ThresholdFails"),
        (stored("periodic", paper_threshold__lower=root), "PaperThresholdFails"),
        (stored("periodic", paper_threshold__upper=root[:-1]), "PaperThresholdFails"),
        (stored("periodic", paper_threshold__upper="-2"), "PaperThresholdFails"),
        (stored("periodic", phase="critical"), "PhaseFails"),
        (stored("critical", model__mu="0.4000000001"), "PhaseFails"),
        (stored("delocalised", phase="localised"), "PhaseFails"),
        (stored("periodic", paper_formulas="fail"), "FormulasVerdictFails"),
        (stored("periodic", paper_formulas="inapplicable"), "FormulasVerdictFails"),
        (stored("critical", paper_formulas="hold"), "FormulasVerdictFails"),
        (stored("critical", paper_formulas="fail"), "FormulasVerdictFails"),
        (stored("delocalised", paper_formulas="hold"), "FormulasVerdictFails"),
        (stored("geometric-delocalised", paper_formulas="fail"), "FormulasVerdictFails"),
        (stored("periodic", mean_fitness__lower="1.0000000001"), "MeanFitnessFails"),
        (stored("periodic", mean_fitness__upper="0.9999999999"), "MeanFitnessFails"),
        (stored("delocalised", mean_fitness=point), "MeanFitnessFails"),
        (stored("delocalised", mean_fitness__lower="0.58549153922316075903554986375707"), "MeanFitnessFails"),
        (stored("delocalised", mean_fitness__upper="0.58549153922316075903554986375706"), "MeanFitnessFails"),
        (stored("periodic", generating_function__numerator=["0", "1/3"]), "GeneratingFunctionFails"),
        (stored("periodic", generating_function__numerator=["0", "1/3", "1/6", "1"]), "GeneratingFunctionFails"),
        (stored("periodic", generating_function__denominator=["1", "-0.5"]), "GeneratingFunctionFails"),
        (stored("periodic", generating_function__denominator=["1", "0", "-0.5", "1"]), "GeneratingFunctionFails"),
        (stored("geometric", generating_function={"numerator": [], "denominator": []}), "GeneratingFunctionFails"),
        (stored("periodic", frequencies__0__lower="1e-99"), "FrequencyFails 0"),
        (stored("periodic", frequencies__1__upper="0." + "3" * 99), "FrequencyFails 1"),
        (stored("periodic", frequencies__4__class="2002"), "FrequencyFails 2002"),
        (stored("periodic", frequencies__4__class="1000000000000"), "FrequencyFails 1000000000000"),
        (stored("critical", frequencies__0__lower="1e-99"), "FrequencyFails 0"),
        (stored("critical", frequencies__0__upper="0.2307692307"), "FrequencyFails 0"),
        (stored("delocalised", frequencies=law), "FrequencyFails 0"),
        (stored("geometric", frequencies__0__lower="0.46798587246861921248488296429896"), "FrequencyFails 0"),
        (stored("geometric", frequencies__2__upper="0.13866248073144272962515050794043"), "FrequencyFails 2"),
        (stored("geometric", witness__terms="1"), "FrequencyFails 0"),
    ]
    assert_verdicts(run_coq, cases)


def test_false_hints_prove_nothing(run_coq):
    claims = [
        ("(Periodic [1; 1] [0]) 0.5 [PeakAt 0]", "0 0.75", "BadLandscape"),
        ("(Periodic [1] [2]) 0.5 [PeakAt 0]", "0 0.75", "BadLandscape"),
        ("(Periodic [2] [1]) 0.5 [MaximumRecurs]", "1 0.75", "BadLandscape"),
        ("(Periodic [1] []) 0.5 []", "0 0.75", "BadLandscape"),
        ("(geometric 1) 0.5 []", "0 0.75", "BadLandscape"),
        ("additive 0.5 []", "0 0.75", "BadLandscape"),
        ("(Periodic [1] [0]) 0 []", "0 0.75", "BadRate"),
        ("(Periodic [1] [0]) 0.5 [Phase Critical]", "0 0.5", "NoPhase"),
        ("(Periodic [1] [0]) 0.5 [Phase Delocalised]", "0 0.25", "NoPhase"),
        ("(Periodic [1] [0]) 1 [Phase Localised]", "0 1.5", "NoPhase"),
        ("(Periodic [1] [0]) 0.5 [EveryClassEmpties]", "0 0.75", "EmptyingFails"),
        ("(Periodic [1] [0; 0; 0.9]) 0.4 [EveryClassEmpties]", "0 0.4", "EmptyingFails"),
    ]
    text = (
        "From CrowKimura Require Import LimitClaims. From CrowKimura Require LimitChecker. Open Scope number_scope.\n"
    )
    for claim, hints, _ in claims:
        text += f"Eval vm_compute in LimitChecker.check {claim} (LimitChecker.Plan {hints} 60 0 0).\n"
    assert re.findall(r"= LimitChecker\.(\w+)", run_coq(text, "LimitChecker")) == [verdict for *_, verdict in claims]


@pytest.mark.parametrize(
    "changes",
    [
        {"paper_formulas": "unsettled"},
        {"phase": "no-threshold"},
        {"ratio": {"lower": "0", "upper": "1"}},
        {"peak": "0]. Axiom a : False"},
        {"frequencies__0__class": "-1"},
        {"threshold": None},
    ],
)
def test_a_malformed_claim_is_rejected(changes):
    with pytest.raises(Rejected):
        translate(stored("periodic", **changes))


def test_the_limits_are_named(monkeypatch):
    for document in (stored("periodic", witness__digits="20000"), stored("geometric", frequencies__0__class="300000")):
        with pytest.raises(Undecided, match="beyond Coq's limit"):
            translate(document)
    monkeypatch.setattr(limit_tail, "EXACT_BITS", 10)
    with pytest.raises(Undecided, match="beyond Coq's limit"):
        translate(stored("periodic"))
