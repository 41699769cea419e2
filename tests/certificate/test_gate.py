"""Nothing is proved until the checker agrees, and the checker agrees with whatever the prover proves."""

import ast
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import eigh_tridiagonal

import verify
from verify import checker
from verify.api import results
from verify.certificate import gate
from verify.certificate.kinds import KINDS

REQUESTS = {
    "equilibrium": ["certify", "1,2,0...", "-N", 30, "--mu", "1/2"],
    "genotypes": ["certify", "table.csv", "--mu", "1/10"],
    "eigen": ["certify", "2,1...", "-N", 30, "--mu", "1/10", "--model", "eigen"],
    "range": ["certify", "1±0.1,0", "--mu", 1],
    "threshold": ["threshold", "single-peak", "-N", 30, "--mean-fitness", "1/2"],
    "limit": ["limit", "alternating", "--mu", 2],
    "maximum-principle": ["limit", "1 - 2*x", "--mu", "1/2"],
    "converge": ["converge", "single-peak", "--mu", "1/2", "--from-N", 100],
    "series": ["series", "-A", 50, "--mu", 1],
    "conjecture": ["conjecture", "1,2,0...", "--mu", "1/2", "--lengths", 100],
}


@pytest.fixture
def table(tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path_factory.mktemp("input"))
    Path("table.csv").write_text("genotype,fitness\nAA,1\nAC,0.9\nCA,0.1\nCC,0.5\n")


@pytest.fixture
def broken_prover(monkeypatch):
    """Every enclosure that the prover writes down is too high by a tenth."""
    honest = verify.Interval.to_json

    def shifted(interval):
        return {end: str(Fraction(value) + Fraction(1, 10)) for end, value in honest(interval).items()}

    def lie(name):
        issue = gate.issue

        def lying(result, kind, model, claim, witness):
            assert kind == name
            claim = dict(claim)
            holder = claim["lemma_3_10"] if kind == "conjecture" else claim
            field = "threshold" if kind == "threshold" else "mean_fitness"
            holder[field] = shifted(verify.Interval.from_json(holder[field]))
            return issue(result, kind, model, claim, witness)

        monkeypatch.setattr(gate, "issue", lying)

    return lie


@pytest.mark.parametrize("kind", checker.KINDS)
def test_the_gate_stops_a_broken_prover(kind, ckverify, broken_prover, table, tmp_path):
    assert ckverify(*REQUESTS[kind])[0] == 0
    broken_prover(kind)
    status, out, err = ckverify(*REQUESTS[kind], "-o", tmp_path / "c.json")
    assert (status, out, list(tmp_path.iterdir())) == (3, "", [])
    assert "the checker cannot follow" in err


def test_a_sweep_keeps_nothing_from_a_broken_prover(ckverify, broken_prover, tmp_path):
    ckverify(*REQUESTS["equilibrium"])
    broken_prover("equilibrium")
    sweep = verify.sweep("single-peak", N=10, mu="1,2", output=tmp_path, plot=False, jobs=1)
    assert (len(sweep.undecided), list(tmp_path.rglob("*.json"))) == (2, [])


@pytest.mark.parametrize("kind", checker.KINDS)
def test_the_checker_runs_once(kind, ckverify, table, monkeypatch):
    confirm, seen = checker.confirm, []
    monkeypatch.setattr(checker, "confirm", lambda document: seen.append(document["kind"]) or confirm(document))
    assert ckverify(*REQUESTS[kind])[0] == 0
    assert seen == [kind]


def test_only_the_gate_makes_a_certificate():
    """`present` makes no new one: it gives a certificate's own data another class."""
    makers, classes = set(), {"Certificate", *(kind.__name__ for kind in KINDS.values())}
    shown = {"Result", *(result.__name__ for result in results._RESULTS.values())}
    for path in Path(verify.__file__).parent.rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        if not any(name in source for name in ("KINDS", *classes, *shown)):
            continue
        for node in ast.walk(ast.parse(source)):
            called = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
            if called.rpartition(".")[2] in classes | (
                shown if path.parent.name in ("api", "cli") else set()
            ) or called.startswith("KINDS["):
                makers.add(path.name)
    assert makers == {"gate.py"}


# Each leaf meets 0 or a condition's boundary exactly at some class, for some N.
LEAVES = ["x", "x - 0.4", "1 - 2*x", "i", "2 - i^0.5", "sqrt(x) - 1/2", "x - 1/3", "exp(x) - 1", "(1 + x*1e-30) - 1"]
SHAPES = [
    "({})^3",
    "-({})^5 + {}",
    "abs({})^0.5",
    "abs({})^1.5 - ({})^2",
    "abs({})^(1/3)",
    "x^abs({})",
    "sqrt(abs({}))",
    "1 if {} < 0 else 0",
    "x if {} >= 0 else {}",
    "({} == 0)",
    "max({}, {})",
    "({}) - ({})",
    "({})*({})",
    "exp(-({})^2)",
    "log(1 + ({})^2)",
]
formulas = st.recursive(
    st.sampled_from(LEAVES), lambda part: st.builds(str.format, st.sampled_from(SHAPES), part, part), max_leaves=3
)


@settings(max_examples=150)
@given(
    formulas,
    st.sampled_from([1, 4, 9, 15, 16, 100, 100, 1200, 30_000]),
    st.sampled_from(["1/2", "1", "3"]),
    st.sampled_from([3, 12]),
    st.sampled_from([(), (), (0,)]),
)
def test_the_checker_follows_the_prover(formula, N, mu, digits, classes):
    try:
        certificate = verify.certify(f"0 + ({formula})", N, mu, digits=digits, classes=classes if N < 1000 else ())
    except (verify.Undecided, verify.InputError) as reason:
        assert "checker cannot follow" not in str(reason)
    else:
        mean = certificate.mean_fitness
        assert mean.width <= abs(mean.upper) / 10**digits or 0 in mean


@pytest.mark.parametrize(
    ("formula", "N", "mu", "value"),
    [
        ("(x-0.4)^3", 100_000, 1, lambda i, N: (i / N - 0.4) ** 3),
        ("x^sqrt(x)", 100, "1/2", lambda i, N: (i / N) ** (i / N) ** 0.5),
        ("1 if i^0.5 < 2 else 0", 100, "1/2", lambda i, N: i < 4),
        ("sqrt(abs(2 - i^0.5))", 4, "1/2", lambda i, N: abs(2 - i**0.5) ** 0.5),
        ("sqrt(4 - i^0.5)", 16, "1/2", lambda i, N: (4 - i**0.5) ** 0.5),
    ],
)
def test_powers_that_are_exact_in_arb(formula, N, mu, value):
    i, rate = np.arange(N + 1.0), float(Fraction(mu))
    r = value(i, N)
    coupling = rate * np.sqrt((N - i) * (i + 1))[:-1] / N
    (top,) = eigh_tridiagonal(r - rate, coupling, eigvals_only=True, select="i", select_range=(N, N))
    mean = verify.certify(formula, N, mu, classes=()).mean_fitness
    assert abs(float(mean) - top) < 1e-12 and mean.width < 1e-30


def test_a_power_outside_the_format_is_refused():
    with pytest.raises((verify.InputError, verify.Undecided), match="power"):
        verify.certify("(-1)^(i*2^70)", 4, "1/2", classes=())
