"""The claims, the theorems and the definitions against an independent numerical evaluation, and false mutants."""

from collections import Counter

import pytest
from auditing.mutants import survey, worlds_of
from auditing.oracle import truth
from auditing.worlds import WORLDS, long_ramps, ramp, window

from verify.auditing import proving
from verify.auditing.context import Context
from verify.auditing.paper import CLAIMS, theorems


def test_what_the_audit_confirms_is_true_and_what_it_refutes_is_false():
    # These two need a length or a number of terms beyond floating point, and have tests of their own.
    slow = ("example-3.7-poisson", "corollary-3.13-only-if")
    for id, claim in CLAIMS.items():
        fact = claim.variant().fact
        assert truth(worlds_of(id, fact), fact.hypotheses, fact.formula) is True, id
        if claim.amended and id not in slow:
            fact = claim.printed.fact
            assert truth(worlds_of(id, fact), fact.hypotheses, fact.formula) is False, id


def test_each_theorem_and_definition_is_true():
    stated = [fact for theorem in theorems.RECORDS for fact in theorem.statements]
    settings = {setting for fact in stated for setting in fact.setting.lineage}
    settings |= {claim.printed.fact.setting for claim in CLAIMS.values()}
    for fact in (*stated, *(one for setting in settings for one in setting.definitions)):
        if fact not in (theorems.RAMP_DRIFT, theorems.AT_THE_RADIUS):
            assert truth(WORLDS[fact.setting.name], fact.hypotheses, fact.formula) is True, fact.formula


def test_a_ramp_drifts_from_the_poisson_law():
    """At K = n^4 and N = n^5 the mean falls short of K/2 by ever more standard deviations."""
    assert long_ramps()[1]["distance"] < 1e-6
    shortfalls = [n**4 * (window(ramp(n**4), n**5, 0.5, 0, n**4)[0] - 0.5) / n**2 for n in (3, 4, 5)]
    assert 0.5 < shortfalls[0] < shortfalls[1] - 0.2 < shortfalls[2] - 0.4


@pytest.fixture(scope="module")
def sample():
    """For every claim, false mutants of three kinds. `python -m auditing.mutants` judges them all."""
    return {id: survey(id, kinds=3) for id in CLAIMS}


def test_no_false_mutant_is_proved(sample):
    assert [mutant for _, escaped in sample.values() for mutant in escaped] == []


def test_the_sample_touches_every_claim_and_every_kind(sample):
    false = {
        id: [kind for (kind, known), count in counts.items() if known is False and count]
        for id, (counts, _) in sample.items()
    }
    assert all(len(kinds) >= 2 for kinds in false.values())
    tally = Counter(kind for kinds in false.values() for kind in kinds)
    assert len(tally) == 7
    assert min(tally.values()) >= 20


def test_the_mutants_expose_a_prover_that_takes_hypotheses_on_trust(monkeypatch):
    monkeypatch.setattr(Context, "holds", lambda *_: True)
    monkeypatch.setattr(proving, "_prepared", proving._prepared.__wrapped__)  # so that no later test sees the fault
    _, escaped = survey("example-3.7-asymptotics")
    assert ("example-3.7-asymptotics", "0 < mu", "Limit(p_0(K)*exp(mu*K), K, oo) = 1") in escaped
