"""What a script sees when a command's output cannot be delivered."""

import json
import subprocess
import sys

import pytest
from processes import posix_only

from verify.checker import __main__ as standalone
from verify.checker.finite import equilibrium

CERTIFY = ["certify", "single-peak", "-N", "10", "--mu", "1"]


@pytest.mark.parametrize(
    "command",
    [
        [*CERTIFY, "-o"],
        ["sweep", "single-peak", "-N", "10", "--mu", "1", "--plot"],
        ["audit", "eq-3.1", "-o"],
        ["converge", "single-peak", "--mu", "1/2", "--from-N", "100", "--plot"],
        ["conjecture", "1,2,0...", "--mu", "1/2", "--lengths", "10,100", "--plot"],
        ["explore", "remark-3.4", "--cases", "2", "-j", "1", "-o"],
    ],
    ids=lambda command: command[0],
)
def test_a_late_failure_is_the_only_json(command, ckverify, tmp_path):
    (tmp_path / "file").write_text("mine")
    status, out, _ = ckverify(*command, tmp_path / "file" / "x.png", "--json")
    assert status == 2
    assert "is a file, and not a folder" in json.loads(out)["reason"]


@pytest.mark.parametrize(("path", "advice"), [("-", "--json prints"), ("new/", "is a folder")])
def test_an_output_that_names_no_file(path, advice, ckverify, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, _, err = ckverify(*CERTIFY, "-o", path)
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert advice in err


def test_a_folder_holds_one_statement(ckverify, tmp_path):
    search = ["--cases", "3", "-j", "1", "-o", tmp_path]
    assert ckverify("explore", "remark-3.4", *search)[0] == ckverify("explore", "remark-3.4", *search)[0] == 0
    before = (tmp_path / "summary.txt").read_bytes()
    status, _, err = ckverify("explore", "lemma-3.10", *search)
    assert (status, (tmp_path / "summary.txt").read_bytes()) == (2, before)
    assert "choose another folder" in err


def test_one_plot_that_does_not_apply_keeps_the_other(ckverify, tmp_path):
    plots = ["--plot", tmp_path / "decay.svg", "--plot-gap", tmp_path / "gap.svg"]
    assert ckverify("conjecture", "single-peak", "--mu", "1/2", *plots)[0] == 2
    assert [path.name for path in tmp_path.iterdir()] == ["gap.svg"]


@posix_only
def test_closed_streams(tmp_path):
    command = [sys.executable, "-m", "verify", *CERTIFY, "-o", tmp_path / "c.json"]
    assert subprocess.run(["sh", "-c", '"$@" >&- 2>&-', "sh", *command]).returncode == 0
    assert (tmp_path / "c.json").exists()


def test_running_out_of_memory_rejects_nothing(ckverify, tmp_path, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    ckverify(*CERTIFY, "-o", tmp_path / "c.json")
    monkeypatch.setattr(equilibrium, "confirm", exhausted)
    assert ckverify("check", tmp_path / "c.json")[0] == standalone.main([str(tmp_path / "c.json")]) == 3


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("1,0 --mu 1 --ancestors --classes none", 2, "ask for some"),
        ("1,0 --mu 1 --csv out.xlsx", 2, "workbook"),
        (
            "single-peak -N 1e12 --mu 2 --mu-back 0 --classes 0",
            3,
            "2,000,001\n",
        ),  # and no hint at `limit`
    ],
)
def test_requests_that_would_mislead(ckverify, tmp_path, monkeypatch, arguments, status, words):
    monkeypatch.chdir(tmp_path)
    found, _, error = ckverify("certify", *arguments.split())
    assert found == status and words in error
