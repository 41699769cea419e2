"""Small questions from the field, asked on the command line. The values are from mpmath or a closed form."""

import io
import json
import re
import shlex
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from verify.cli import main

ROWS = "0,1\n1,0.9\n2,0.7\n"
EPIDEMIC = "class,fitness,forward,backward\n0,{},0,0\n1,0,3/2,1\n2,0,2,2\n3,0,3/2,3\n4,0,0,4\n"
GENOTYPES = "genotype,fitness\n00,1\n01,0.9\n10,0.1\n11,0.5\n"
MEASURED = "t.csv --unscaled --mu 0.01"
HEADERS = ["mutations,fitness", "distance,fitness", "class,relative fitness", "class,m_i", ",fitness"]


@pytest.fixture
def certify(ckverify, tmp_path, monkeypatch):
    def run(arguments, table=""):
        Path("t.csv").write_text(table, encoding="utf-8")
        return ckverify("certify", *shlex.split(arguments))

    monkeypatch.chdir(tmp_path)
    return run


@pytest.mark.parametrize(
    ("arguments", "table", "values"),
    [
        *((MEASURED, f"{header}\n{ROWS}", {"scaled mean fitness": "0.490987051899083"}) for header in HEADERS),
        (
            MEASURED,
            "class,fitness\n0,1.00±0.01\n1,0.90±0.03\n2,0.70±0.02\n",
            {"scaled least mean fitness": "0.485826371140094", "scaled greatest mean fitness": "0.496223058609380"},
        ),
        (
            f"{MEASURED} --replicates mean",
            "class,fitness\n0,1\n1,0.93\n1,0.87\n2,0.72\n2,0.68\n",
            {"scaled mean fitness": "0.490987051899083", "unscaled mean fitness": "0.98197410379817"},
        ),
        ("1,0.9,-inf --mu 0.1", "", {"mean fitness": 0.85 + 0.0075**0.5, "p[2]": 0}),
        (
            "0,-1,-2 --unscaled --mu 0.1 --mu-back 0",
            "",
            {"scaled mean fitness": -0.1, "p[0]": 0.81, "p[1]": 0.18, "p[2]": 0.01},
        ),
        (
            "t.csv",
            "class,forward,backward\n0,1,0\n1,1,4\n2,0,4\n",
            {"mean fitness": 0, "p[0]": 16 / 21, "p[1]": 4 / 21, "p[2]": 1 / 21},
        ),
        ("t.csv", EPIDEMIC.format("lethal"), {"mean fitness": "-0.303190044303483", "p[2]": "0.33302545389698"}),
        ("t.csv", EPIDEMIC.format(0), {"mean fitness": 0, "p[0]": 1}),
        (
            "1,0... --unscaled -N 4 --mu 0.2 --gap --ancestors",
            "",
            {"scaled spectral gap": "0.1181830018290764403297856", "a[0]": "0.7980298188907307321085249"},
        ),
        (
            "t.csv --unscaled --mu 0.1",
            GENOTYPES,
            {"unscaled mean fitness": "0.875931692581838", "genotype 00": "0.528776432238385"},
        ),
        (
            "2,1... -N 4 --mu 0.1 --model eigen",
            "",
            {"mean fitness": "1.384530277886372166610322", "p[0]": "0.384530277886372166610322"},
        ),
        ("-N*x -N 10 --mu 1", "", {"mean fitness": 26**0.5 - 6}),
        ("-inf,0,-inf... -N10 --mu 1", "", {"mean fitness": -1, "p[1]": 1}),
    ],
)
def test_the_printed_bounds_hold_the_right_value(certify, arguments, table, values):
    status, out, _ = certify(arguments, table)
    rows = {label: ends for label, *ends in re.findall(r"(?m)^  (\S.*?) +\[(\S+), (\S+)\]$", out)}
    assert status == 0
    for label, value in values.items():
        slack = Fraction(1, 10 ** (len(value.partition(".")[2]) if isinstance(value, str) else 14))
        lower, upper = map(Fraction, rows[label])
        assert Fraction(value) - slack <= lower <= upper <= Fraction(value) + slack, label


@pytest.mark.parametrize(
    "landscape", ["-N/2+i", "'-N * x'", "-N^2", "-N-i", "-N+i", "-Inf,0...", "-∞,0...", "-i", "-abs(x)"]
)
def test_a_minus_sign_may_begin_a_landscape(certify, landscape):
    for length in ("-N 3", "-N3", "-N=3", "-N+3"):
        assert "N = 3" in certify(f"{landscape} {length} --mu 1 --digits 3")[1]


def test_a_mistyped_option_is_still_one(certify):
    assert "unrecognized arguments: -z" in certify("-z 1,0 --mu 1")[2]


@pytest.mark.parametrize(
    ("arguments", "table", "phrases"),
    [
        ("t.csv --mu 1", "class,fitness\n" + ROWS, ["Proved for t.csv (1,0.9,0.7), N = 2, mu = 1:"]),
        ("exp(-8*x^2) -N 1000 --mu 0.5", "", ["at most 9.7e-100 of", "not proved", "148 to 258", "--classes bulk"]),
        ("2,1... -N 200 --mu 0.1 --model eigen", "", ["Eigen's model", "classes 66 to 134", "--classes bulk"]),
        ("single-peak -N 1e12 --mu 2", "", ["too many for --classes bulk"]),
        ("t.csv", EPIDEMIC.format(0), ["the fittest is meant, and it is unique", "quasi-stationary", "`lethal`"]),
        ("1,lethal,1 --mu 0.1", "", ["the fittest is meant.", "class 0 and class 2", "need not be unique"]),
        ("t.csv --mu 1 --missing lethal", "genotype,fitness\nAA,1\nCC,1\n", ["other lethal", "need not be unique"]),
        ("1,0 --mu 1±0.5 --alphabet 3", "", ["mu from 0.5 to 1.5, mu_back from 0.25 to 0.75 in proportion"]),
    ],
)
def test_remarks(certify, arguments, table, phrases):
    out = certify(f"{arguments} --digits 4", table)[1]
    assert [phrase for phrase in phrases if phrase not in out] == []


@pytest.mark.parametrize("arguments", ["single-peak -N 100 --mu 0.5", "single-peak -N 100 --mu 2 --classes 0,4"])
def test_no_remark_where_none_is_due(certify, arguments):
    assert certify(arguments)[1].splitlines()[-1].startswith("  p[")


@pytest.mark.parametrize("form", ["", "--json", "--latex"])
@pytest.mark.parametrize("command", ["certify --mu 0.1", "threshold --mean-fitness 0.9 --digits 3"])
def test_notes_never_pass_silently(ckverify, tmp_path, command, form):
    (tmp_path / "t.csv").write_text("genotype,fitness\n0,1\n1,0.9\n10,0.1\n")
    status, out, err = ckverify(*f"{command} --missing lethal {form}".split(), tmp_path / "t.csv")
    told, other = (err, out) if form else (out, err)
    assert status == 0 and "leading zeros are restored" in told and "Absent genotypes" in told and "Note" not in other


def test_a_file_spares_the_terminal(certify):
    request = "single-peak -N 300 --mu 2 --classes all --digits 3"
    assert certify(request)[1].count(" p[") == 301
    for file in ("-o c.json", "--csv c.csv"):
        out = certify(f"{request} {file}")[1]
        assert out.count(" p[") == 12 and " p[150] " in out and "289 more" in out
    assert len(json.loads(Path("c.json").read_text())["claim"]["frequencies"]) == 301


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
@pytest.mark.parametrize("command", ["audit remark-3.14", "certify --help", "certify μ≥λ -N 1 --mu 1"])
def test_a_legacy_console_gets_words(monkeypatch, command, encoding):
    console = io.TextIOWrapper(io.BytesIO(), encoding=encoding)
    monkeypatch.setattr(sys, "stdout", console)
    monkeypatch.setattr(sys, "stderr", console)
    try:
        main(command.split())
    except SystemExit as leaving:
        assert leaving.code == 0
    console.flush()
    shown = console.buffer.getvalue().decode(encoding)
    assert "mu" in shown and "\\" not in shown


def test_help_offers_only_what_a_command_takes(capsys):
    def shown(command):
        with pytest.raises(SystemExit):
            main([command, "--help"])
        return capsys.readouterr().out

    certify, limit = shown("certify"), shown("limit")
    assert all(word in certify and word not in limit for word in ("bulk", "lethal", "±", "genotype", "table"))
