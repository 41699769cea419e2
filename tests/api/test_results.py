import dataclasses
import doctest
import pickle
import re
import sys
from fractions import Fraction
from math import comb
from pathlib import Path

import pytest

import verify
from verify.api import finite, results

ROOT = Path(__file__).parents[2]
FROZEN = sorted((ROOT / "tests" / "frozen" / "format-1").glob("*.json"))
TABLE = {"00": 1, "01": 0.9, "10": 0.1, "11": 0.5}


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.name)
def test_every_stored_kind_shows_its_claim(path):
    result = verify.load(path)
    assert isinstance(result, verify.Certificate) and result.kind in repr(result) and "\n" not in repr(result)
    for name in {"mean_fitness", "threshold", "spectral_gap", "bulk"} & result.claim.keys():
        assert all(result.claim[name]["upper"] in text for text in (str(result), repr(result), result._repr_html_()))
        (row,) = result.to_numpy()[result.to_numpy()["quantity"] == name]
        assert (row["lower"], row["upper"]) == getattr(result, name).to_floats()


def test_a_name_is_shown_and_is_no_part_of_the_certificate():
    named, listed = verify.certify("single-peak", 10, 1), verify.certify("1,0...", 10, 1)
    assert named == listed and named.dumps() == listed.dumps() and "single-peak" not in repr(listed)
    assert named.frequencies[0] > 0  # now cached, and so pickled too
    for same in (named, pickle.loads(pickle.dumps(named)), dataclasses.replace(named), verify.certify(named)):
        assert same == named and same.frequencies == named.frequencies
        assert all(
            "single-peak (1,0...), N = 10, mu = 1" in text for text in (repr(same), str(same), same._repr_html_())
        )
    for other in (verify.limit(named, 1), verify.converge("single-peak", 0.5, 100), verify.threshold("single-peak")):
        assert "single-peak (1,0...)" in str(other)
    assert "single-peak (1,0...)" in str(verify.conjecture("single-peak", 0.5, lengths=()))


def test_notes_reach_python():
    result = verify.certify({"0": 1, "1": 0.9, "10": 0.1}, mu=0.1, missing="lethal")
    for text in (" ".join(result.notes), repr(result), str(result), result._repr_html_()):
        assert "leading zeros are restored" in text and "Absent genotypes are taken as lethal" in text


def test_a_genotype_stays_text_in_html():
    page = verify.certify({"<b>$": 1, "<i>$": 0.5}, mu=1)._repr_html_()
    assert "&lt;b&gt;$" in page and "<b>" not in page and "mathjax_ignore" in page


def test_other_results_display_too():
    assert "mean fitness lies in" in verify.check(verify.certify("1,0", mu=1))._repr_html_()
    search = verify.explore("lemma-3.10", cases=20, seed=1, shrink=1, jobs=1)
    assert "Refuted" in search._repr_html_() and "REFUTED" in search.counterexamples[0].certificate._repr_html_()


@pytest.mark.parametrize(
    ("ask", "error", "advice"),
    [
        (lambda: verify.certify("single-peak", 1000, 1).frequencies[500], KeyError, r"classes=\[500\]"),
        (lambda: verify.limit("single-peak", 0.5).frequencies[50], KeyError, r"classes=\[50\]"),
        (lambda: verify.certify("1±0.1,0", mu=1).frequencies[0], KeyError, "uncertain"),
        (lambda: verify.certify(TABLE, mu=1, genotypes=1).genotypes["10"], KeyError, r"genotypes=\[.{1,2}10"),
        (lambda: verify.certify(TABLE, mu=1).frequencies["10"], KeyError, "`genotypes` by"),
        (lambda: verify.certify("1,0", mu=1).spectral_gap, AttributeError, "gap=True"),
        (lambda: verify.certify("1,0", mu=1).ancestral_frequencies, AttributeError, "ancestors=True"),
        (lambda: verify.threshold("single-peak").plot(), AttributeError, "`sweep`"),
    ],
)
def test_what_is_not_claimed_says_what_to_ask_for(ask, error, advice):
    with pytest.raises(error, match=advice):
        ask()


def test_arrays_hold_the_exact_law_even_below_the_least_float():
    N = 1100
    array = verify.certify("0...", N, 1, classes="all").frequencies.to_numpy()
    for i, lower, middle, upper in array.tolist():
        assert lower <= Fraction(comb(N, i), 2**N) <= upper <= lower * (1 + 1e-15) + 1e-323 and lower <= middle <= upper
    assert array["class"].tolist() == list(range(N + 1)) and array[0].tolist() == (0, 0, 0, 5e-324)


def test_frames():
    result = verify.certify(TABLE, mu=0.1, unscaled=True)
    assert result.genotypes.to_pandas().loc["00", "midpoint"] == pytest.approx(0.528776432238385)
    whole = result.to_pandas()
    assert list(whole) == ["quantity", "class", "genotype", "lower", "midpoint", "upper"]
    assert whole.groupby("quantity")["midpoint"].sum().to_dict() == pytest.approx(
        {"mean_fitness": 0.875931692581838 / 2, "total_at_distance": 1, "genotype_frequency": 1}
    )
    assert verify.certify("central-peak", 10**30, 1).frequencies.to_pandas().index[5] == 10**30 // 2
    assert verify.certify("1,0", mu=1, classes=()).frequencies.to_pandas().empty
    assert set(verify.conjecture("1,2,0...", 0.5, lengths="10,100").to_pandas()["N"].fillna(0)) == {0, 10, 100}


def test_pandas_is_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    result = verify.certify("1,0", mu=1)
    assert len(result.to_numpy()) == 3
    with pytest.raises(ImportError, match="pip install pandas"):
        result.to_pandas()


def test_every_public_name_is_in_the_manual():
    """Each is a promise. The fields of a claim are those of the format."""
    pages = "".join((ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8") for page in ("python", "sweeps"))
    documented = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", pages))))
    found, sweep = verify.certify("1,0", mu=1), verify.sweep("1,0", mu=1, jobs=1)
    reached = [found.mean_fitness, found.frequencies, verify.check(found), sweep, sweep.points[0]]
    reached += [found, *results._RESULTS.values()]
    names = {name for one in reached for name in dir(one) if not name.startswith("_")} - set(dir({}))
    assert names - documented == set()


def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert [(bool(run.attempted), run.failed) for run in (manual, doctest.testmod(finite))] == [(True, 0)] * 2


def test_the_notebook_runs(tmp_path, monkeypatch):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    notebook = nbformat.read(ROOT / "examples" / "quasispecies.ipynb", as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in cells)
    monkeypatch.setenv("PYTHONPATH", str(Path(verify.__file__).parents[1]))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    nbclient.NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    for cell in cells:
        shown = {kind for output in cell.outputs for kind in output.get("data", ())}
        assert ("image/png" in shown) == (".plot()" in cell.source), cell.source
    assert "Proved for single-peak" in cells[0].outputs[0].data["text/html"]
