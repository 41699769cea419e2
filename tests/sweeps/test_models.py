"""Sweeps of every kind of model, and of every claim."""

import csv
import json
import pickle
import shutil
from fractions import Fraction as F
from itertools import product
from pathlib import Path

import pandas as pd
import pytest

import verify
from verify import InputError, Rejected
from verify.sweeps import point, run
from verify.sweeps.stored import confirm_sweep

FROZEN = Path(__file__).parents[1] / "frozen" / "format-1"
TABLE = {"00": 1, "01": "0.5", "10": "0.2", "11": "0.9"}
STORED = {
    "gap": {"landscape": "1,0.5,lethal,0", "classes": "bulk", "gap": True, "ancestors": True, "mu": "0,0.5"},
    "genotypes": {"landscape": {"00": 1, "0,": "0.5", "=0": "0.2", "=,": "0.9"}, "genotypes": "all", "unscaled": True},
    "eigen": {"landscape": "4,1...", "N": 2, "model": "eigen", "classes": "all", "alphabet": 4},
    "range": {"landscape": "1±0.1,0...", "N": 3},
}
REQUESTS = {
    **STORED,
    "one-way": {"landscape": "1,0...", "N": 6, "mu_back": 0, "mu": "0,0.5", "summaries": True},
    "commonest": {"landscape": pd.Series(TABLE), "genotypes": 2, "classes": "none", "mu": "0,0.5"},
    "eigen-genotypes": {"landscape": {"AA": 3, "AC": 1, "CC": 2}, "missing": "lethal", "model": "eigen"},
    "range-genotypes": {"landscape": TABLE | {"01": "0.5±0.1"}},
    "range-eigen": {"landscape": "4±1,1...", "N": 3, "model": "eigen"},
    "tie": {"landscape": {"0": 1, "1": 1}, "mu": "0,1"},
}


def request(name, **changes):
    return {"mu": "0.1,0.25", "digits": 6, **REQUESTS[name], **changes}


def sweep(name, output=None, **changes):
    return verify.sweep(**{"jobs": 1, **request(name, **changes)}, output=output, plot=False)


def copied(name, tmp_path):
    return Path(shutil.copytree(FROZEN / f"sweep-{name}", tmp_path / name))


def read(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.reader(file))


def write(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


@pytest.mark.parametrize("name", REQUESTS)
def test_each_point_is_what_certify_writes_and_is_tabulated_and_reused(name, tmp_path):
    found = sweep(name, tmp_path)
    alone = [verify.certify(**request(name, mu=entry.mu)).dumps() for entry in found.points]
    assert sorted(path.read_text() for path in tmp_path.glob("points/*")) == sorted(alone)
    claimed = sum(json.dumps(certificate.claim).count('"lower"') for certificate in found.certificates)
    statement = verify.check(tmp_path).statements[-1]
    assert f"all {claimed} rows" in statement and ("Eigen" in statement) == ("eigen" in name)
    assert sweep(name, tmp_path).reused == 2


@pytest.mark.parametrize("name", REQUESTS)
def test_a_point_shows_itself_as_certifys_result_does(name):
    for entry in sweep(name).points:
        alone = verify.certify(**request(name, mu=entry.mu))
        assert type(entry.certificate) is type(alone) and str(entry.certificate) == str(alone)


def test_a_result_hands_on_its_name_and_its_units_while_N_stays():
    first = verify.certify("single-peak", 4, 1, unscaled=True)
    assert str(verify.sweep(first, jobs=1).certificates[0]) == str(first)
    longer = verify.sweep(first, N="4,5", jobs=1).latex()
    assert "single-peak (0.25,0...)" in longer and "unscaled" not in longer


def test_no_point_carries_or_keeps_its_own_copy_of_the_table(tmp_path, monkeypatch):
    table = {"".join(letters): k for k, letters in enumerate(product("AC", repeat=4))}
    settle, sent = run.settle, []
    monkeypatch.setattr(run, "settle", lambda plan, task: sent.append((task, settle(plan, task))) or sent[-1][1])
    for reused in (0, 2):
        found = sweep("commonest", tmp_path, landscape=table)
        first, second = (certificate.model for certificate in found.certificates)
        assert found.reused == reused and first["genotypes"] is second["genotypes"] and first["mu"] != second["mu"]
    assert b"CCCC" in pickle.dumps(sent) and b"ACAC" not in pickle.dumps(sent)


def test_without_mutation_the_peak_holds_everything(ckverify):
    status, out, err = ckverify("sweep", "single-peak", "-N", 16, "--mu", "0:0.15:0.05", "--json", "-j", 1)
    claim = json.loads(out)["points"][0]["claim"]
    for entry in (claim["mean_fitness"], claim["frequencies"][0]):
        assert 1 - F(1, 10**30) < F(entry["lower"]) <= 1 <= F(entry["upper"]) < 1 + F(1, 10**30)
    assert status == 0 and "the fittest is meant" in err


@pytest.mark.parametrize(
    ("classes", "expected"),
    [("all", [[0, 1, 2], [0, 1, 2, 3, 4]]), ("3:N", [[], [3, 4]]), ("0, N", [[0, 2], [0, 4]]), ("2,N", [[2], [2, 4]])],
)
def test_classes_follow_the_length_and_outlast_a_longer_grid(classes, expected, tmp_path):
    found = sweep("eigen", tmp_path, N="2,4", mu="0.1", classes=classes)
    assert [list(certificate.frequencies) for certificate in found.certificates] == expected
    assert sweep("eigen", tmp_path, N="2,4,5", mu="0.1", classes=classes).reused == 2


def test_a_bulk_beyond_the_limit_is_undecided(monkeypatch):
    monkeypatch.setattr(point, "MAX_BOUNDS", 5)
    assert [(entry.mu, "share" in entry.reason) for entry in sweep("gap").undecided] == [(F(1, 2), True)]


def test_a_certificate_gives_its_model_and_is_not_scaled_twice(tmp_path, ckverify):
    first = verify.certify("8,0...", N=4, mu="0.5", mu_back="0.1", unscaled=True, digits=6)
    first.save(tmp_path / "c.json")
    found = verify.sweep(tmp_path / "c.json", mu="0.5,1", unscaled=True, digits=6, jobs=1)
    assert found.certificates[0].dumps() == first.dumps() and found.certificates[1].model["mu_back"] == "0.1"
    status, out, _ = ckverify("sweep", tmp_path / "c.json", "-N", "4,6", "-j", 1)
    assert status == 0 and "2 of 2 points for c.json (2,0...), mu_back = 0.1" in out and "mu_back stays 0.1" in out
    table = sweep("genotypes", tmp_path / "table").certificates[0]
    assert sweep("genotypes", tmp_path / "table", landscape=table, unscaled=False).reused == 2


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("gap", {"gap": False}),
        ("gap", {"ancestors": False}),
        ("gap", {"classes": "0:1"}),
        ("genotypes", {"genotypes": 1}),
        ("genotypes", {"genotypes": ["00"]}),
        ("genotypes", {"unscaled": False}),
        ("eigen", {"model": None}),
        ("range", {"digits": 12}),
        ("commonest", {"genotypes": 3}),
    ],
)
def test_a_point_that_answers_another_request_is_not_reused(name, change, tmp_path):
    folders = {tmp_path / "asked": {}, tmp_path / "other": change}
    for folder, changes in folders.items():
        sweep(name, folder, **changes)
    for (folder, changes), other in zip(folders.items(), reversed(folders), strict=True):
        with pytest.raises(InputError, match=f"differs in {next(iter(change))}"):
            sweep(name, other, **changes)
        if changes or "digits" not in change:  # more digits than were asked for do no harm
            target = max(folder.glob("points/*"))
            whole = target.read_text()
            shutil.copy(other / "points" / target.name, target)
            assert sweep(name, folder, **changes).reused == 1
            assert target.read_text() == whole


def test_chosen_genotypes_do_not_pass_for_the_commonest(tmp_path):
    assert list(sweep("commonest", tmp_path).certificates[1].genotypes) == ["00", "11"]
    verify.certify(**request("commonest", mu="0.5", genotypes="00,10")).save(tmp_path / "points/N2_mu0.5.json")
    assert sweep("commonest", tmp_path).reused == 1


@pytest.mark.parametrize("name", STORED)
def test_a_frozen_sweep_checks_and_resumes(name, tmp_path):
    folder = copied(name, tmp_path)
    assert "2 confirmed certificates" in verify.check(folder).statements[-1]
    assert sweep(name, folder).reused == 2
    for file in ("sweep.csv", "sweep.settings"):
        assert (folder / file).read_bytes() == (FROZEN / f"sweep-{name}" / file).read_bytes()


@pytest.mark.parametrize("name", STORED)
def test_every_cell_of_a_frozen_table_is_checked(name, tmp_path):
    folder = copied(name, tmp_path)
    table, confirmed = read(folder / "sweep.csv"), set(folder.glob("points/*"))
    for k, row in enumerate(table):
        for column, cell in enumerate(row):
            for changed in (cell + "1", table[k - 1][column]):
                if (edited := [*row[:column], changed, *row[column + 1 :]]) not in table:
                    write(folder / "sweep.csv", [*table[:k], edited, *table[k + 1 :]])
                    with pytest.raises(Rejected):
                        confirm_sweep(folder, confirmed)


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("eigen", {"model": None}, "another model"),
        ("eigen", {"model": None, "N": 3}, "another model"),
        ("range", {"model": "eigen"}, "another model"),
        ("range", {"landscape": "1±0.2,0..."}, "another landscape"),
        ("range", {"landscape": "0.9,0..."}, "another landscape"),
        ("genotypes", {"unscaled": False}, "another landscape"),
        ("genotypes", {"model": "eigen"}, "another model"),
        ("genotypes", {"landscape": STORED["genotypes"]["landscape"] | {"=0": 0}}, "another landscape"),
    ],
)
def test_true_rows_of_another_sweep_are_rejected(name, change, message, tmp_path):
    folder = copied(name, tmp_path)
    sweep(name, tmp_path / "other", mu="0.3", **change)
    shutil.copytree(tmp_path / "other/points", folder / "points", dirs_exist_ok=True)
    write(folder / "sweep.csv", read(folder / "sweep.csv") + read(tmp_path / "other/sweep.csv")[1:])
    with pytest.raises(Rejected, match=message):
        verify.check(folder)


def test_a_range_of_mu_is_no_point(tmp_path):
    folder = copied("range", tmp_path)
    verify.certify(**request("range", mu="0.2±0.05")).save(folder / "points/N3_mu0.25.json")
    with pytest.raises(Rejected, match="no one mu"):
        verify.check(folder)
