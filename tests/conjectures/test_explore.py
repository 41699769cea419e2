"""`explore`, and the logic in which predicates are stated."""

import json
import operator
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

import verify
from verify.conjectures import statements
from verify.conjectures.enclosure import Enclosure
from verify.numerics.truth import Truth


def test_it_finds_and_shrinks_a_failure_of_lemma_3_10_below_the_papers_threshold():
    found = verify.explore("lemma-3.10", cases=120, shrink=1, jobs=1)
    (hit,) = found.counterexamples
    landscape = hit.certificate.model["landscape"]
    assert (len(landscape["head"]), len(landscape["period"])) == (1, 3)  # no shorter landscape can fail
    assert hit.description != hit.shrunk_from
    assert "mu_c < mu < mu*" in str(verify.check(hit.certificate))


@pytest.mark.parametrize("seed", [0, 1])
def test_it_finds_and_shrinks_a_decay_slower_than_inverse_length(seed):
    found = verify.explore("decay-1/N", cases=30, seed=seed, shrink=1, jobs=1)
    assert [hit.description for hit in found.counterexamples] == ["1,1,0..., mu = 0.5"]
    assert "N^0.5 * p_0 tends to a positive number" in str(verify.check(found.counterexamples[0].certificate))


@pytest.mark.parametrize("statement", ["remark-3.4", "remark-3.4-bound"])
def test_it_finds_nothing_against_the_true_statements(statement):
    found = verify.explore(statement, cases=140, seed=7, jobs=1)
    assert found.outcomes == {"held": 140, "violated": 0, "undecided": 0, "inapplicable": 0}
    assert all(counts["held"] for aspect in ("family", "length") for counts in found.coverage[aspect].values())
    assert "evidence, not a proof" in str(found)


def test_it_refutes_the_bound_with_the_constant_1():
    found = verify.explore(lambda e: statements.inflow_bound(e, 1), cases=30, shrink=1, jobs=1)
    assert len(found.counterexamples[0].certificate.model["landscape"]["head"]) <= 3


def test_it_would_see_a_false_vanishing_bound(monkeypatch):
    def false_bounds(fitness, mu, mu_back):
        return [{"class": str(i), "constant": "1e-9", "exponent": "0.5"} for i in range(len(fitness) - 1)]

    monkeypatch.setattr("verify.conjectures.conjecture.bounds", false_bounds)
    assert verify.explore("remark-3.4", cases=7, jobs=1).outcomes["undecided"] == 7
    monkeypatch.setattr("verify.checker.confirm", lambda _: [])
    assert verify.explore("remark-3.4", cases=7, shrink=1, jobs=1).outcomes["violated"]


def test_the_result_depends_on_the_seed_and_not_on_the_workers():
    def search(seed, jobs):
        return verify.explore(lambda e: e.p(e.peak) >= e.p(e.peak + 1), cases=60, seed=seed, shrink=2, jobs=jobs)

    alone = search(3, 1)
    assert alone.counterexamples
    assert alone.to_json() == search(3, 2).to_json() != search(4, 1).to_json()
    for hit in alone.counterexamples:
        p = hit.certificate.frequencies
        assert any(p[i] < p[i + 1] for i in list(p)[:-1])


def test_it_runs_on_a_dask_cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        found = verify.explore("decay-1/N", cases=30, scheduler=cluster.scheduler_address)
    assert found.to_json() == verify.explore("decay-1/N", cases=30, jobs=1).to_json()


def test_a_comparison_that_enclosures_cannot_decide_is_never_a_violation():
    for predicate in (lambda e: e.p(0) == e.p(0) + 0, lambda e: not e.p(0) <= e.p(0)):
        assert verify.explore(predicate, cases=7, jobs=1).outcomes["undecided"] == 7
    assert verify.explore(lambda e: None, cases=7, jobs=1).outcomes["inapplicable"] == 7


@pytest.mark.parametrize(
    ("predicate", "outcome"),
    [
        (lambda e: (e.p(0) > 0) == (e.mu > 0), "held"),
        (lambda e: (e.mu < 0) != (e.p(0) > 0), "held"),
        (lambda e: (e.p(0) <= e.p(0)) == (e.p(0) > 0), "undecided"),
        (lambda e: (e.p(0) <= e.p(0)) == (e.p(0) < e.p(0)), "undecided"),
        (lambda e: bool(e.p(0)) and not e.p(e.N + 1), "held"),
        (lambda e: not e.p(0) - e.p(0), "undecided"),
    ],
)
def test_equivalences_and_bare_enclosures_have_their_true_value(predicate, outcome):
    assert verify.explore(predicate, cases=3, jobs=1).outcomes[outcome] == 3


def test_an_unknown_comparison_gets_more_digits():
    assert verify.explore(lambda e: e.p(0) * (1 + F(1, 10**30)) > e.p(0), cases=7, jobs=1).outcomes["held"] == 7


@pytest.mark.parametrize(
    ("statement", "options", "cause"),
    [
        ("riemann", {}, "unknown statement"),
        ("remark-3.4", {"families": "ties,hills"}, "unknown family 'hills'"),
        ("remark-3.4", {"families": []}, "at least one"),
        ("remark-3.4", {"cases": 0}, "number of cases"),
        ("remark-3.4", {"seed": "1/2"}, "the seed"),
        (lambda e: e.fitness, {}, "predicate failed on .* AttributeError"),
        (lambda e: e.p(0), {}, "must return"),
        (lambda e: ~(e.mu > 0) | (e.p(0) > 1), {"cases": 1}, "to negate a bool"),
    ],
)
def test_bad_input_names_its_cause(statement, options, cause):
    with pytest.raises(verify.InputError, match=cause):
        verify.explore(statement, jobs=1, **options)


def test_the_command_writes_a_folder_that_checks(ckverify, tmp_path):
    status, out, _ = ckverify("explore", "decay-1/N", "--cases", 12, "-j", 1, "-o", tmp_path)
    assert (status, out) == (0, (tmp_path / "summary.txt").read_text())
    assert all(path.name in out for path in tmp_path.glob("*.json"))
    assert ckverify("check", tmp_path)[0] == 0
    assert ckverify("explore", "decay-1/N", "-o", tmp_path / "summary.txt")[0] == 2
    status, out, _ = ckverify("explore", "lemma-3.10", "--cases", 2, "-j", 1, "--families", "unequal-rates", "--json")
    assert (status, json.loads(out)["outcomes"]["inapplicable"]) == (3, 2)


def test_the_command_names_no_file_that_it_did_not_write(ckverify, tmp_path):
    search = ("explore", "decay-1/N", "--cases", 3, "-j", 1, "--shrink", 1, "--families", "plateaus")
    (tmp_path / "file").touch()
    blocked = ("-o", tmp_path / "file" / "folder")
    for options, expected in (((), 0), (blocked, 2)):
        status, out, _ = ckverify(*search, *options)
        assert status == expected
        assert "Counterexample: " in out
        assert ".json" not in out
    assert json.loads(ckverify(*search, *blocked, "--json")[1])["status"] == "error"


points = st.fractions(-5, 5, max_denominator=6)
inside = st.lists(points, min_size=3, max_size=3).map(sorted).map(lambda v: (Enclosure(v[0], v[2]), v[1]))


@given(inside, inside, st.integers(0, 5))
def test_enclosures_hold_the_exact_result(first, second, power):
    (X, x), (Y, y) = first, second
    results = [(X + Y, x + y), (X - Y, x - y), (1 - X, 1 - x), (X * Y, x * y), (abs(X), abs(x)), (X**power, x**power)]
    if Y.lower > 0 or Y.upper < 0:
        results += [(X / Y, x / y), (Y**-power, y**-power)]
    assert all(found.lower <= value <= found.upper for found, value in results)
    root = Enclosure.of(abs(x)).sqrt()
    assert root.lower**2 <= abs(x) <= root.upper**2
    assert root.upper - root.lower < F(1, 10**150)
    for compare in (operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne):
        assert compare(X, Y) is not Truth.of(not compare(x, y))
        assert compare(Enclosure.of(x) * 2 - x, y) is Truth.of(compare(x, y))


def test_unknown_is_absorbed_or_raises():
    assert Truth.UNKNOWN & False is Truth.FALSE
    assert True | Truth.UNKNOWN is Truth.TRUE
    assert ~Truth.UNKNOWN is Truth.UNKNOWN
    with pytest.raises(verify.Undecided):
        bool(Truth.UNKNOWN)
