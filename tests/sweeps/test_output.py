"""A sweep as text, CSV, LaTeX, HTML and a frame."""

import csv
import json
import re
import shutil
import subprocess
import sys
from fractions import Fraction as F
from html.parser import HTMLParser

import pytest

import verify

HOSTILE = ["=1+1", "+1,2", "-2--", '@a"b', "0012", "$\\x$", "<b>&", "%#{_", "α^~'"]


@pytest.fixture(scope="module")
def hostile():
    table = {name: k for k, name in enumerate(HOSTILE)}
    return verify.sweep(table, mu="0.5", missing="lethal", genotypes="all", classes=(), digits=4, jobs=1)


@pytest.fixture
def sweep(ckverify):
    return lambda *arguments: ckverify("sweep", *arguments, "--digits", 4, "-j", 1)


@pytest.mark.parametrize(
    ("N", "mu", "status", "said"),
    [
        ("1,000", "0.5", 2, "commas part the values of N"),
        ("1,500", "0.5", 0, "the grid has N = 1 and N = 500."),
        ("5", "0,5", 0, "the grid has mu = 0 and mu = 5."),
        ("5", "0,1:2:0,1", 2, "commas part the values of mu"),
        ("4,16", "0.5,1", 0, None),
        ("4", "1/3,1,2", 0, None),
    ],
)
def test_commas_that_could_be_inside_a_number_are_explained(sweep, N, mu, status, said):
    found, out, err = sweep("single-peak", "-N", N, "--mu", mu)
    assert found == status
    assert said in out + err if said else "ommas" not in out + err


def test_the_name_the_notes_and_the_unscaled_value_are_shown(sweep, tmp_path):
    (table := tmp_path / "mine.csv").write_text("genotype,w,sd\n00,2,1\n01,0,0\n10,0,0\n11,-2,0\n")
    command = [table, "--mu", "4/3", "--fitness-column", "w", "--unscaled"]
    status, out, _ = sweep(*command)
    assert (
        status == 0
        and "for mine.csv (4 genotypes; {00: 2, 01: 0, 10: 0, 11: -2}, unscaled):" in out
        and "fitness from 'w'" in out
    )
    # Two independent sites, each with m = ±1 and the rate 4/3, give 2·(5/3 - 4/3).
    lower, upper = map(F, re.search(r"unscaled mean fitness +\[(.*), (.*)\]", out).groups())
    assert lower < F(2, 3) < upper < lower + F(1, 10**4)
    for option, opening in [("--json", "{"), ("--latex", "% Proved bounds for mine.csv")]:
        _, out, err = sweep(*command, option)
        assert out.startswith(opening) and "fitness from 'w'" in err and "fitness from" not in out
    assert "least" in json.loads(sweep(*command, "--error-column", "sd", "--json")[1])["points"][0]["claim"]


def test_the_gap_and_the_ancestors_are_printed(sweep):
    out = sweep("1,0", "--mu", "2/3", "--gap", "--ancestors")[1]  # p = (2/3, 1/3), and the eigenvalues are 2/3 and -1
    assert re.search(r"spectral gap +\[1.66666, 1.66667\]", out) and re.search(r"a\[1\] +\[0.199999, 0.2", out)


@pytest.mark.parametrize(
    ("arguments", "times"),
    [
        ("1,0.5,lethal", 1),
        ("1±0.1,lethal", 1),
        ("t.csv --missing lethal", 1),
        ("1,0.5,0", 0),
        ("t.csv --missing lethal --model eigen", 0),
    ],
)
def test_lethal_mutations_are_mentioned_once(ckverify, tmp_path, monkeypatch, arguments, times):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.csv").write_text("genotype,fitness\nAA,2\nAC,1\nCC,1\n")
    for command in ("sweep --mu 0.1,0.2 -j 1", "certify --mu 0.1"):
        status, out, _ = ckverify(*command.split(), *arguments.split(), "--digits", 3)
        assert (status, out.count("growth rate net of lethal mutations")) == (0, times)


def test_a_table_without_a_folder_replaces_only_its_like(sweep, ckverify, tmp_path):
    command = ["single-peak", "-N", 3, "--mu", "1,2"]
    sweep(*command, "-o", tmp_path / "out", "--no-plot")
    cited = (tmp_path / "out/sweep.csv").read_text()
    for _ in range(2):
        assert sweep(*command, "--csv", tmp_path / "sweep.csv")[0] == 0
    assert (tmp_path / "sweep.csv").read_text() == re.sub(r",[^,]*\n", "\n", cited)
    assert "cites no certificates" in ckverify("check", tmp_path / "sweep.csv")[1]
    (tmp_path / "mine.csv").write_text("class,fitness\n")
    for name in ("mine.csv", "out/sweep.csv", "out"):
        assert sweep(*command, "--csv", tmp_path / name)[:2] == (2, "")
    assert (tmp_path / "mine.csv").read_text() == "class,fitness\n"


def test_a_genotype_stays_text_in_a_table_and_a_frame(hostile, tmp_path):
    with open(hostile.to_csv(tmp_path / "a.csv"), encoding="utf-8", newline="") as file:
        assert [row["genotype"] for row in csv.DictReader(file)] == ["", *(f"'{name}" for name in sorted(HOSTILE))]
    assert list(hostile.to_pandas().genotype[1:]) == sorted(HOSTILE)


def test_a_notebook_shows_the_model_and_the_bounds_as_text(hostile):
    tags, texts, parser = set(), [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), texts.append
    parser.feed(hostile._repr_html_())
    shown = "\n".join(texts)
    assert tags == {"div", "pre"} and "9 genotypes" in texts[0] and str(hostile.certificates[0].mean_fitness) in shown
    assert all(f"genotype {name}" in shown for name in HOSTILE)
    long = verify.sweep("1,0", mu="1:15:1", classes="all", digits=3, jobs=1)._repr_html_()
    assert long.count("]\n") == 39 and str(verify.certify("1,0", mu=15, digits=3).frequencies[1]) in long


def test_the_frames_floats_are_still_bounds():
    found = verify.sweep("single-peak", "5,2000", "1/3,2", classes="0", jobs=1)
    frame = found.to_pandas()
    assert list(frame) == ["N", "mu", "mu_back", "quantity", "class", "lower", "midpoint", "upper"]
    assert list(frame.quantity[:2]) == ["mean_fitness", "frequency"] and frame["class"][1] == 0
    claimed = [interval for c in found.certificates for interval in (c.mean_fitness, c.frequencies[0])]
    for row, interval in zip(frame.itertuples(), claimed, strict=True):
        assert F(row.lower) <= interval.lower < interval.upper <= F(row.upper)
        assert row.lower <= row.midpoint <= row.upper <= row.lower * (1 + 5e-16) + 5e-324
    assert (frame.lower.iloc[-1], frame.upper.iloc[-1]) == (0, 5e-324)
    huge = verify.sweep("1e400,0...", "1e30", 1, classes=(), digits=3, jobs=1).to_pandas()
    assert (huge.N[0], huge.lower[0], huge.upper[0]) == (10**30, sys.float_info.max, float("inf"))


def test_a_frame_without_pandas_is_a_clear_error(hostile, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        hostile.to_pandas()
    assert len(hostile.to_numpy()) == 1 + len(HOSTILE)


def test_the_latex_table_rounds_outwards():
    found = verify.sweep("-1,-2...", "5,1e12", "1/3,1", classes=(), jobs=1)
    ends = list(map(F, re.findall(r"-?\d+\.\d+", found.latex())))
    assert found.latex().startswith("% Proved bounds for -1,-2..., rounded outwards")
    assert "$10^{12}$ & $1/3$ & mean fitness" in found.latex()
    for certificate, lower, upper in zip(found.certificates, ends[::2], ends[1::2], strict=True):
        assert lower <= certificate.mean_fitness.lower < certificate.mean_fitness.upper <= upper <= lower + 3e-11


@pytest.mark.skipif(not shutil.which("pdflatex") or sys.platform == "win32", reason="needs pdflatex, and any file name")
def test_the_latex_tables_compile(hostile, tmp_path):
    (table := tmp_path / "a\n\\undefined α.csv").write_text("class,fitness\n0,1\n1,0\n")
    parts = [
        hostile.latex(),
        verify.sweep(table, mu="1,2", mu_back=1, unscaled=True, gap=True, jobs=1).latex(),
        verify.sweep("1±0.1,0", mu="1:14:1", digits=3, jobs=1).latex(),
    ]
    assert (
        parts[0].count("frequency of") == len(HOSTILE)
        and "--" not in parts[0].partition("\n")[2]
        and "longtable" in parts[2]
    )
    body, preamble = "\n\n".join(parts), r"\documentclass{article}\usepackage{longtable}"
    (tmp_path / "all.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n", encoding="utf-8")
    result = subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-2000:]
