import doctest
import json
import re
import shlex
from dataclasses import replace
from pathlib import Path

import pytest

import verify

MANUAL = Path(__file__).parents[2] / "docs" / "limits.md"
TRANSCRIPTS = re.findall(r"^\$ ckverify (.*)\n((?:[^`].*\n)+)", MANUAL.read_text(encoding="utf-8"), re.MULTILINE)


@pytest.mark.parametrize(("command", "printed"), TRANSCRIPTS, ids=[command for command, _ in TRANSCRIPTS])
def test_the_manual_shows_what_is_printed(ckverify, tmp_path, command, printed):
    status, out, _ = ckverify(*shlex.split(command), "-o", tmp_path / "out.json")
    assert (status, out) == (0, printed)
    assert ckverify("check", tmp_path / "out.json")[0] == 0
    assert ckverify(*shlex.split(command), "--json")[1] == (tmp_path / "out.json").read_text()


def test_the_manual_s_python_runs():
    result = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed


@pytest.mark.parametrize(
    ("command", "phrase"),
    [
        ("limit 1,2,0... --mu 1", "((1/2)*s) / (1 - (1/2)*s)"),
        ("limit 1,(0,0,9/10)... --mu 2/5", "not proved to converge"),
        ("limit alternating --mu 2", "This differs from the paper"),
        ("limit 0,(1,0)... --mu 2", "recurs for ever"),
        ("limit central-peak --mu 1 --classes -1:1", "p[N/2-1]"),
        ("limit central-peak --mu 1 --classes 0", "p[N/2] "),
        ("converge central-peak --mu 100 --from-N 10", "well above mu^2 + 2"),
        ("limit additive --mu 1", "binomial"),
        ("limit ramp:300 --mu 1/2", "coefficients are in the certificate"),
        ("limit single-peak --mu 1e-6000 --classes 0", "true limit"),
        ("limit 1-x**2 --mu 1 --digits 8", "maximum principle"),
        ("series -A 3 -k 0:2 --mu 1", "17/27"),
        ("series -A 1e100 -k 100", "shown as enclosures"),
        ("series -N 3 -u 1/2", "0.69375"),
        ("converge 1,1,0... --mu 1/2 --from-N 100", "order is 1/sqrt(N)"),
    ],
)
def test_reports(ckverify, command, phrase):
    status, out, _ = ckverify(*command.split())
    assert status == 0 and phrase in out


@pytest.mark.parametrize("landscape", ["central-peak", "1,1,0...", "-1,(-3,-2)..."])
def test_the_table_and_the_plot(ckverify, tmp_path, landscape):
    status, out, _ = ckverify("converge", landscape, "--mu", "1/2", "--from-N", 51, "--plot", tmp_path / "band.svg")
    assert status == 0 and out.count("inside the band") == 8
    assert "proved band" in (tmp_path / "band.svg").read_text()


def test_the_table_would_show_a_value_outside_the_band(ckverify, monkeypatch):
    band = verify.converge("single-peak", "1/2", 100)
    wrong = replace(band, claim={**band.claim, "rate": {"lower": "1", "upper": "2"}})
    monkeypatch.setattr(verify, "converge", lambda *_, **__: wrong, raising=False)
    assert "OUTSIDE" in ckverify("converge", "single-peak", "--mu", "1/2", "--from-N", 100, "--table")[1]


def test_refusals_have_their_exit_status(ckverify):
    status, out, _ = ckverify("converge", "single-peak", "--mu", "0.999", "--from-N", 50, "--json")
    assert status == 3 and "works" in json.loads(out)["reason"]
    assert ckverify("converge", "single-peak", "--mu", "0.5", "--from-N", 50, "--plot", "band.txt")[:2] == (2, "")
