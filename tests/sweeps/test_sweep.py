import csv
import json
import os
import shutil
import signal
import subprocess
import sys
from fractions import Fraction as F
from pathlib import Path

import numpy as np
import pytest
from finite_oracles import Matrix, fraction
from hypothesis import given
from hypothesis import strategies as st
from processes import dask_cluster, has_ended, limit_memory, linux_only, posix_only, python, wait_for

import verify
from verify.checker.finite import equilibrium
from verify.cli import main
from verify.errors import InputError, Rejected, Undecided
from verify.reading.arguments import mutation_rate, sequence_length
from verify.sweeps import point, run
from verify.sweeps.grid import read_axis
from verify.sweeps.stored import confirm_sweep

FROZEN = Path(__file__).parents[1] / "frozen" / "format-1" / "sweep"
SMALL = {"landscape": "1,2,0...", "N": "4,9", "mu": "1/3,0.5", "digits": 12, "classes": "0:1", "summaries": True}
KINDS = [
    {"landscape": "1,0.5,lethal,0...", "classes": "bulk", "gap": True, "ancestors": True},
    {"landscape": {"00": 1, "01": "0.5", "11": "0.9"}, "N": None, "missing": "lethal", "genotypes": "all"},
    {"landscape": "4,1...", "model": "eigen", "alphabet": 4},
    {"landscape": "1±0.1,0...", "classes": None, "summaries": False},
    {"landscape": {"0": "1±0.1", "1": 0}, "N": None, "classes": None, "summaries": False},
]
LONG = ["sweep", "alternating", "-N", "100,400", "--mu", "0.05:3:0.05", "--no-plot"]


def small(folder=None, **changes):
    return verify.sweep(**{**SMALL, "output": folder, "jobs": 1, "plot": False, **changes})


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def rows(folder):
    return list(csv.DictReader((folder / "sweep.csv").read_text().splitlines()))


def stored(folder):
    return len(list(folder.glob("points/*.json")))


def test_ranges_are_exact_and_include_both_ends():
    assert read_axis("0.05:2:0.05", "mu", mutation_rate) == [F(k, 20) for k in range(1, 41)]
    assert read_axis("1, 1/3:0.9:1/3, 2/3", "mu", mutation_rate) == [F(1, 3), F(2, 3), 1]
    assert read_axis("3:5,10:1e3:x10,10^12", "N", sequence_length) == [3, 4, 5, 10, 100, 1000, 10**12]
    assert read_axis(np.array([0.2, 0.1]), "mu", mutation_rate) == [F(1, 10), F(1, 5)]
    assert read_axis(np.int64(5), "N", sequence_length) == [5]


@given(st.text("0123456789:,x*^/.e- ", max_size=14))
def test_any_text_is_a_grid_or_a_clear_error(source):
    try:
        rates = read_axis(source, "mu", mutation_rate)
    except InputError:
        return
    assert rates == sorted(set(rates)) and rates[0] > 0


ENDLESS = [
    ("10", "0.1:1:0", "never ends"),
    ("10", "0.1:1:-0.1", "never ends"),
    ("10", "0.1:1:x1", "never ends"),
    ("10", "1e-9999:1e9999:1e-9999", "limit of 100,000"),
    ("10", "1:2:x1.0000001", "limit of 1,200 digits"),
    ("10", "0.1:1e999999999999:1", "too large"),
    ("10", "0.1:9**9**9:1", "must be a number"),
    ("10", "0.1:inf:1", "must be a number"),
    ("1:1e1000", "1", "limit of 100,000"),
    ("1:15000", "1:15000:1", "225,000,000 points"),
]


@linux_only
def test_endless_ranges_are_refused_at_once_within_a_gigabyte():
    command = "main(['sweep', 'single-peak', '-N', N, '--mu', mu])"
    script = f"from verify.cli import main\nfor N, mu, _ in {ENDLESS}: print({command})"
    result = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60, preexec_fn=limit_memory
    )
    assert result.stdout == "2\n" * len(ENDLESS)
    for (_, _, message), line in zip(ENDLESS, result.stderr.splitlines(), strict=True):
        assert message in line


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"mu": iter(lambda: 1, 0)}, "limit of 100,000"),
        ({"mu": "-1:1:0.5"}, "mu must be positive"),
        ({"mu": "0.5±0.1"}, "one exact number"),
        ({"mu": "0.5,2", "model": "eigen"}, "from 0 to 1, not 2"),
        ({"genotypes": 3}, "needs a table by genotype"),
        ({"N": "1e4", "mu": "1:500:1", "classes": "all"}, "5,000,000 frequencies"),
        ({"mu": "2:1:0.5"}, "is empty"),
        ({"mu": "1:2"}, "FIRST:LAST:STEP"),
        ({"mu": []}, "at least one"),
        ({"mu": None}, "needs the mutation rates"),
        ({"N": "2:3:0.5"}, "N must be a whole number"),
        ({"N": None}, "needs a sequence length"),
        ({"landscape": "central-peak"}, "must be even"),
        ({"landscape": "1,0,0,0,0"}, "so N is 4"),
        ({"classes": "10"}, "from 0 to 9"),
        ({"model": "eigen", "gap": True}, "'gap' is for"),
        ({"landscape": {"0": 1, "1": 0}, "N": None, "ancestors": True}, "'ancestors' is for"),
        ({"landscape": "1±0.1,0..."}, "leave out --classes and --summaries"),
        ({"landscape": "1,-1...", "model": "eigen"}, "negative"),
        ({"jobs": 0}, "number of jobs"),
    ],
)
def test_a_bad_request_writes_nothing(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        small(tmp_path / "out", **changes)
    assert not os.listdir(tmp_path)


def test_the_table_holds_the_true_values_and_each_file_is_what_certify_writes(tmp_path):
    sweep = small(tmp_path, mu_back="0.25")
    assert [(point.N, point.mu) for point in sweep.points] == [(N, mu) for N in (4, 9) for mu in (F(1, 3), F(1, 2))]
    assert len(rows(tmp_path)) == 4 * 6
    for row in rows(tmp_path):
        N, lower, upper = int(row["N"]), fraction(row["lower"]), fraction(row["upper"])
        assert 0 < upper - lower < upper / 10**12
        if row["quantity"] == "mean_fitness":
            assert Matrix.kimura([1, 2] + [0] * (N - 1), row["mu"], row["mu_back"]).holds_eigenvalue(lower, upper)
            alone = verify.certify(**{**SMALL, "N": N, "mu": row["mu"], "mu_back": "1/4"})
            assert (tmp_path / row["certificate"]).read_text() == alone.dumps()
        elif row["quantity"] == "frequency":
            assert alone.frequencies[int(row["class"])].lower == lower
    assert "all 24 rows repeat claims of 4 confirmed certificates, for one landscape" in str(verify.check(tmp_path))


def test_landscapes_that_depend_on_the_length(tmp_path):
    function = small(tmp_path, landscape=lambda i: F(1, 1 + i), classes="3:6")
    assert [list(certificate.frequencies) for certificate in function.certificates[1:3]] == [[3, 4], [3, 4, 5, 6]]
    assert function.certificates[-1].model["landscape"]["values"][-1] == "0.1"
    assert "differs with N" in confirm_sweep(tmp_path)
    unscaled = small(landscape="36,0...", unscaled=True)
    assert [certificate.model["landscape"]["head"] for certificate in unscaled.certificates[1:3]] == [["9"], ["4"]]


def test_a_pole_names_its_point():
    with pytest.raises(InputError, match=r"at N = 9, mu = 0\.5: .*class 7"):
        small(landscape="1/(i - 7)")


def test_a_table_with_rates_has_no_mu_to_sweep(tmp_path):
    (tmp_path / "rates.csv").write_text("class,fitness,forward,backward\n0,1,1,0\n1,0,0,1\n")
    with pytest.raises(InputError, match="no mu to sweep"):
        small(landscape=tmp_path / "rates.csv", N=None)


def test_long_and_close_rates_get_files_of_their_own(tmp_path):
    small(tmp_path, N=4, mu=[1 + F(k, 10**300) for k in (1, 2)])
    assert "2 confirmed" in confirm_sweep(tmp_path)


def forged(path):
    document = json.loads(path.read_text())
    document["claim"]["mean_fitness"]["upper"] = document["claim"]["mean_fitness"]["lower"]
    return json.dumps(document)


def other(**changes):
    return lambda _: verify.certify(**{**SMALL, "N": 9, "mu": "0.5", **changes}).dumps()


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.read_text()[:200],
        lambda _: "",
        lambda _: "[]",
        lambda _: verify.series(2, 1).dumps(),
        forged,
        other(mu="0.6"),
        other(landscape="1,3,0..."),
        other(digits=6),
        other(classes="0"),
        other(summaries=False),
    ],
)
def test_resuming_redoes_only_what_is_missing_or_invalid(tmp_path, damage):
    small(tmp_path)
    whole = contents(tmp_path)
    target, kept = tmp_path / "points/N9_mu0.5.json", tmp_path / "points/N4_mu0.5.json"
    target.write_text(damage(target))
    (tmp_path / "points/N4_mu1over3.json").unlink()
    (tmp_path / "points/.0123456789abcdef.tmp").write_text("{")
    (tmp_path / "sweep.settings").write_text("{")
    inode = kept.stat().st_ino
    assert small(tmp_path).reused == 2
    assert contents(tmp_path) == whole and kept.stat().st_ino == inode


def test_a_finer_grid_reuses_the_coarser_one(tmp_path):
    small(tmp_path / "grown")
    assert small(tmp_path / "grown", mu="1/6:1:1/6").reused == 4
    small(tmp_path / "direct", mu="1/6:1:1/6")
    assert contents(tmp_path / "grown") == contents(tmp_path / "direct")


@pytest.mark.parametrize("change", [{"landscape": "1,0..."}, {"digits": 5}, {"classes": None}, {"mu_back": 1}])
def test_another_sweep_is_not_overwritten(tmp_path, change):
    small(tmp_path)
    before = contents(tmp_path)
    with pytest.raises(InputError, match=f"differs in {next(iter(change))}"):
        small(tmp_path, **change)
    assert contents(tmp_path) == before


def test_another_landscape_is_noticed_where_the_settings_cannot_tell(tmp_path):
    small(tmp_path, landscape=lambda i: -i)
    assert small(tmp_path, landscape=lambda i: -i).reused == 4
    for landscape in (lambda i: -min(i, 7), "1,0..."):
        before = contents(tmp_path)
        with pytest.raises(InputError, match="differs in landscape"):
            small(tmp_path, landscape=landscape)
        assert contents(tmp_path) == before
        (tmp_path / "sweep.settings").write_text("{")


@pytest.mark.parametrize(("module", "step"), [(point, "_has_digits"), (equilibrium, "confirm")])
def test_a_certificate_that_could_not_be_checked_is_not_deleted(module, step, tmp_path, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    small(tmp_path)
    with monkeypatch.context() as patch:
        patch.setattr(module, step, exhausted)
        assert len(small(tmp_path).undecided) == 4
    assert small(tmp_path).reused == 4


def test_classes_that_are_asked_for_are_printed_if_no_folder_keeps_them(ckverify):
    status, out, _ = ckverify("sweep", "1,0", "--mu", "2/3", "--classes", "1", "--digits", "3", "-j", 1)
    assert status == 0 and "p[1]" in out and "p[0]" not in out
    assert "[0.33333, 0.33334]" in out  # p = (2/3, 1/3)


def test_a_users_own_files_are_not_overwritten(tmp_path):
    (tmp_path / "sweep.csv").write_text("mine")
    for output, message in [
        (tmp_path, "would be overwritten"),
        (tmp_path / "sweep.csv", "is not one"),
        (tmp_path / "sweep.csv/x", "is a file"),
    ]:
        with pytest.raises(InputError, match=message):
            small(output)
    assert contents(tmp_path) == {Path("sweep.csv"): b"mine"}


def test_a_failed_write_is_reported(tmp_path):
    small(tmp_path, N=9)
    (tmp_path / "points/N4_mu1over3.json").mkdir()
    with pytest.raises(InputError, match=r"cannot write .*N4_mu1over3"):
        small(tmp_path)


def test_an_undecided_point_is_kept_apart_and_tried_again(tmp_path, monkeypatch, ckverify):
    def fail_at_one_point(model, *request):
        if (model.N, model.rates.mu) == (9, F(1, 2)):
            raise Undecided("too hard")
        return prove(model, *request)

    prove = point.prove
    command = ["sweep", "1,2,0...", "-N", "4,9", "--mu", "1/3,0.5", "-j", "1", "--no-plot", "-o", tmp_path]
    assert ckverify(*command)[0] == 0
    whole = contents(tmp_path)
    (tmp_path / "points/N9_mu0.5.json").write_text("{}")
    with monkeypatch.context() as patch:
        patch.setattr(point, "prove", fail_at_one_point)
        status, out, _ = ckverify(*command)
        assert status == 3 and "Proved 3 of 4 points" in out and "Undecided at N = 9, mu = 0.5: too hard" in out
        result = json.loads(ckverify(*command, "--json")[1])
    assert [entry["status"] for entry in result["points"]] == ["proved"] * 3 + ["undecided"]
    assert (tmp_path / "undecided.txt").read_text() == "N = 9, mu = 0.5: too hard\n"
    assert "3 confirmed certificates" in str(verify.check(tmp_path))
    assert ckverify(*command)[0] == 0
    assert contents(tmp_path) == whole


def test_a_point_that_kills_its_worker_is_undecided(monkeypatch):
    settle = run.settle
    monkeypatch.setattr(run, "settle", lambda plan, task: os._exit(9) if task.mu == 1 else settle(plan, task))
    sweep = small(N=4, mu="0.5,1,2", jobs=2)
    assert [point.mu for point in sweep.undecided] == [1] and "kept dying" in sweep.undecided[0].reason
    assert len(sweep.certificates) == 2


def test_the_frozen_sweep_checks_and_resumes(tmp_path):
    assert "all 24 rows" in str(verify.check(FROZEN))
    folder = Path(shutil.copytree(FROZEN, tmp_path / "sweep"))
    assert small(folder).reused == 4
    assert contents(folder) | {Path("sweep.tex"): b""} == contents(FROZEN) | {Path("sweep.tex"): b""}
    assert small(folder, mu="1/3,0.5,1").reused == 4
    assert [row for row in rows(folder) if row["mu"] != "1"] == rows(FROZEN)
    assert "all 36 rows" in str(verify.check(folder))


@pytest.mark.parametrize("column", range(8))
def test_every_cell_of_the_table_is_checked(tmp_path, column):
    folder = Path(shutil.copytree(FROZEN, tmp_path / "sweep"))
    table = [line.split(",") for line in (FROZEN / "sweep.csv").read_text().splitlines()]
    for changed, row in enumerate(table):
        for cell in {other[column] for other in table[1::5]} - {row[column]} | {row[column] + "1"}:
            edited = [*table[:changed], [*row[:column], cell, *row[column + 1 :]], *table[changed + 1 :]]
            (folder / "sweep.csv").write_text("".join(",".join(cells) + "\n" for cells in edited))
            with pytest.raises(Rejected):
                confirm_sweep(folder, set(folder.glob("points/*")))


def test_the_table_stands_or_falls_with_its_certificates(tmp_path, ckverify):
    folder = Path(shutil.copytree(FROZEN, tmp_path / "sweep"))
    target, table = folder / "points/N9_mu0.5.json", (FROZEN / "sweep.csv").read_text()
    target.write_text(target.read_text().replace('"head": ["1", "2"]', '"head": ["1", "3"]'))
    status, out, _ = ckverify("check", folder / "sweep.csv")
    assert status == 1 and "N9_mu0.5.json: the" in out

    small(tmp_path / "other", landscape="1,3,0...")
    shutil.copy(tmp_path / "other/points" / target.name, target)
    with pytest.raises(Rejected, match="another landscape"):
        confirm_sweep(folder)
    target.unlink()
    with pytest.raises(Rejected, match="is missing"):
        verify.check(folder)
    for content, message in [
        (table.replace("points/", "../other/points/"), "no certificate"),
        ("", "header"),
        ('"', "read"),
    ]:
        (folder / "sweep.csv").write_text(content)
        with pytest.raises(Rejected, match=message):
            confirm_sweep(folder)


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    assert main([*LONG, "-j", "1", "-o", str(folder)]) == 0 and stored(folder) == 120
    return contents(folder)


@posix_only
def test_a_sweep_interrupted_then_killed_then_rerun_gives_the_same_bytes(tmp_path, unbroken, ckverify):
    # A background job would inherit an ignored SIGINT.
    start = "import signal as s, verify.cli; s.signal(s.SIGINT, s.default_int_handler); exit(verify.cli.main())"
    for stop in (signal.SIGINT, signal.SIGKILL):
        goal = stored(tmp_path) + 5
        with python("-c", start, *LONG, "-j", 2, "-o", tmp_path) as process:
            wait_for(lambda goal=goal: stored(tmp_path) >= goal)
            children = process.children()
            process.send_signal(stop)
            _, err = process.communicate(timeout=60)
        wait_for(lambda children=children: all(map(has_ended, children)))
        if stop == signal.SIGINT:
            assert process.returncode == 130 and "same command resumes" in err and "Traceback" not in err
    done = stored(tmp_path)
    assert done < 120
    status, _, err = ckverify(*LONG, "-j", 1, "-o", tmp_path)
    assert status == 0 and f"{done} of its certificates were already there" in err
    assert contents(tmp_path) == unbroken


def test_a_sweep_on_a_dask_cluster_that_loses_a_worker_gives_the_same_bytes(tmp_path, unbroken):
    with (
        dask_cluster(workers=2) as cluster,
        python("-m", "verify", *LONG, "--scheduler", cluster.address, "-o", tmp_path) as process,
    ):
        # Once both workers have loaded the prover, both are at work.
        wait_for(lambda: all(any("flint" in part.path for part in w.memory_maps()) for w in cluster.workers))
        wait_for(lambda: stored(tmp_path) >= 5)
        cluster.workers[0].kill()
        assert stored(tmp_path) < 110
        _, err = process.communicate(timeout=300)
        assert process.returncode == 0, err
        assert contents(tmp_path) == unbroken
        for kind in KINDS:
            assert small(**kind, jobs=None, scheduler=cluster.address) == small(**kind)
