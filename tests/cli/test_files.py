"""`certify --csv` and `--plot`, and the paths of every output."""

import csv
import json
import os
from pathlib import Path

import pytest

import verify
from verify.api import auditing, finite

CERTIFY = ["certify", "single-peak", "-N", 10, "--mu", 1, "--digits", 4]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rows(path="t.csv"):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8").splitlines()))


def test_the_table_spells_the_certificates_bounds(ckverify):
    claim = json.loads(ckverify(*CERTIFY, "--gap", "--ancestors", "--csv", "t.csv", "--json")[1])["claim"]
    expected = [{"quantity": name, "class": "", **claim[name]} for name in ("mean_fitness", "spectral_gap")]
    expected += [{"quantity": "frequency", **entry} for entry in claim["frequencies"]]
    expected += [{"quantity": "ancestral_frequency", **entry} for entry in claim["ancestral_frequencies"]]
    assert rows() == [{**row, "genotype": ""} for row in expected] and len(expected) == 24


def test_a_genotype_stays_text():
    names = ["=1", "+1", "-1", "@1", "01", '"1', ",1", "N1"]
    verify.certify({name: k for k, name in enumerate(names)}, mu=1, digits=3, csv="t.csv")
    assert {row["genotype"] for row in rows() if row["quantity"] == "genotype_frequency"} == {f"'{g}" for g in names}
    assert {row["genotype"] for row in rows() if row["quantity"] == "total_at_distance"} == {"'N1"}


@pytest.mark.parametrize(
    ("landscape", "N", "options"),
    [("exp(-8*x^2)", 1000, {}), ("central-peak", 10**12, {}), ("2,1...", 150, {"model": "eigen"})],
)
def test_a_file_gets_the_population(landscape, N, options):
    verify.certify(landscape, N, 0.5, digits=8, csv="t.csv", **options)
    assert 1 - 1.1e-6 < sum(float(row["lower"]) for row in rows() if row["quantity"] == "frequency") < 1


def test_a_population_that_cannot_be_listed_is_said_to_be_so():
    sample = verify.certify("single-peak", 10**12, 2, digits=3, csv="t.csv")
    assert "sample" in sample.notes[0] and 300 < len(sample.frequencies) < 500
    assert max(map(float, sample.frequencies.values())) == pytest.approx((2 / 3.14159e12) ** 0.5, rel=1e-3)
    none = verify.certify("exp(-8*x^2)", 10**12, 0.5, digits=3, csv="t.csv")
    assert "undecided" in none.notes[0] and [row["quantity"] for row in rows()] == ["mean_fitness"]


@pytest.mark.parametrize(("option", "name"), [("--csv", "t.csv"), ("--plot", "p.png")])
def test_only_our_own_file_is_replaced(ckverify, option, name):
    Path(name).write_text("mine")
    status, out, err = ckverify(*CERTIFY, option, name)
    assert (status, out, Path(name).read_text()) == (2, "", "mine") and "would be lost" in err
    Path(name).write_text("")
    assert ckverify(*CERTIFY, option, name)[0] == 0
    first = Path(name).read_bytes()
    assert ckverify(*CERTIFY, option, name)[0] == 0 and Path(name).read_bytes() == first != b""


@pytest.mark.parametrize("command", ["sweep 1,0 -o out", "converge single-peak --from-N 50", "conjecture 1,2,0..."])
def test_every_command_guards_a_users_picture(ckverify, command):
    Path("p.png").write_text("mine")
    status, out, err = ckverify(*command.split(), "--mu", 0.5, "--plot", "p.png")
    assert (status, out, os.listdir(), Path("p.png").read_text()) == (2, "", ["p.png"], "mine") and "be lost" in err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["certify", "in.csv", "--mu", 1, "--csv", "./in.csv"], "both name"),
        ([*CERTIFY, "--csv", "x", "-o", "x"], "both name"),
        (["sweep", "1,0", "--mu", 1, "--csv", "x.png", "--plot", "x.png"], "both name"),
        *(([command, "1,0", "--mu", 1, "--csv", "-"], "the name of a file") for command in ("certify", "sweep")),
        ([*CERTIFY, "--plot", "x.gif"], ".png"),
        ([*CERTIFY, "--csv", ""], "a file name is needed"),
        *(([*CERTIFY, option, "in.csv/x.png"], "is a file") for option in ("--plot", "--csv", "-o")),
        ([*CERTIFY, "--csv", "x" * 300], "cannot write"),
        (["audit", "-o", "in.csv/x"], "is a file"),
        (["audit", "-o", "x" * 300], "cannot write"),
    ],
)
def test_a_path_is_refused_before_the_work(ckverify, monkeypatch, arguments, cause):
    Path("in.csv").write_text("class,fitness\n0,1\n1,0\n")
    monkeypatch.setattr(finite, "prove", None)
    monkeypatch.setattr(auditing, "judge", None)
    status, out, err = ckverify(*arguments)
    assert (status, out, os.listdir()) == (2, "", ["in.csv"]) and cause in err


def test_a_search_knows_its_own_folder_however_the_statement_is_spelled(ckverify):
    search = "explore", "Remark-3.4", "--cases", 2, "-j", 1, "-o", "out"
    assert ckverify(*search)[0] == ckverify(*search)[0] == 0


def test_a_full_disk_loses_neither_the_result_nor_the_old_table(ckverify, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    ckverify(*CERTIFY, "--csv", "t.csv")
    before = rows()
    monkeypatch.setattr(os, "fsync", full)
    status, out, err = ckverify(*CERTIFY, "--gap", "--csv", "t.csv")
    assert (status, rows(), os.listdir()) == (2, before, ["t.csv"]) and "spectral gap" in out and "No space" in err
