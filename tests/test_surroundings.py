"""The caller's settings and files change no result, and come to no harm."""

import os
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pytest

import verify
from verify.api import finite

CERTIFY = ["certify", "single-peak", "-N", 10, "--mu", "1/2"]


def run_python(script, folder, **environment):
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=folder, env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("content", ["class,fitness\n0,1\n", '{"format": "mine"}', "[]"])
@pytest.mark.parametrize("command", [CERTIFY, ["limit", "additive", "--mu", 1], ["series", "-k", 1]])
def test_only_a_certificate_or_an_empty_file_is_replaced(command, content, ckverify, tmp_path):
    path = tmp_path / "mydata.csv"
    path.write_text(content)
    status, _, err = ckverify(*command, "-o", path)
    assert (status, path.read_text()) == (2, content)
    assert "would be lost" in err
    path.write_text("")
    assert ckverify(*CERTIFY, "-o", path)[0] == ckverify(*command, "-o", path)[0] == ckverify("check", path)[0] == 0


def test_hidden_files_are_skipped(ckverify, tmp_path):
    verify.sweep("single-peak", N=5, mu=1, output=tmp_path, plot=False, jobs=1)
    (tmp_path / ".ipynb_checkpoints").mkdir()
    for path in [
        tmp_path / ".ipynb_checkpoints" / "c.json",
        *(p.with_name(f"._{p.name}") for p in tmp_path.rglob("*")),
    ]:
        path.write_bytes(b"\0\5\26\7")
    assert ckverify("check", tmp_path)[0] == 0
    assert verify.sweep("single-peak", N=5, mu=1, output=tmp_path, plot=False, jobs=1).reused == 1


def test_a_function_of_x_gets_the_class_with_a_warning():
    with pytest.warns(UserWarning, match=r"class i.*i/N"):
        certificate = verify.certify(lambda x: -x, N=4, mu=1)
    assert certificate == verify.certify([0, -1, -2, -3, -4], mu=1)


def test_an_interval_against_a_number_is_equal_unequal_or_undecided():
    law = verify.limit("single-peak", mu=0.5)
    assert law.threshold == 1 and law.threshold == Decimal(1) and law.threshold != 2
    assert not law.threshold != 1  # noqa: SIM202
    with pytest.raises(verify.Undecided):
        _ = verify.Interval.from_json({"lower": "0", "upper": "2"}) == 1


def test_a_crash_is_no_rejection(ckverify, monkeypatch):
    monkeypatch.setattr(finite, "prove", lambda *_: 1 / 0)
    status, _, err = ckverify(*CERTIFY)
    assert status == 4
    assert "ZeroDivisionError" in err and "Traceback" not in err


def test_plots_need_no_backend(tmp_path):
    script = "from verify.cli import main; exit(main('sweep single-peak -N 5,9 --mu 1,2 -j 1 -o out'.split()))"
    run_python(script, tmp_path, MPLBACKEND="module://matplotlib_inline.backend_inline")
    assert list((tmp_path / "out").glob("*.png"))


def test_the_settings_of_decimal_and_numpy(tmp_path):
    requests = """
import numpy, verify
for found in (
    verify.certify(numpy.linspace(0, 1, 1200) ** 3, mu=numpy.float64(1) / 3, summaries=True),
    verify.certify("exp(-x)", 20, numpy.float32(0.1)),
    verify.conjecture("1,2,0...", "1/3", lengths="100"),
    verify.converge("geometric:1/3", "1/3", 100),
    verify.sweep("1,0", mu="0.1:0.3:0.1", jobs=1).certificates[-1],
):
    print(found.dumps(), found)
"""
    settings = """
import decimal, numpy
decimal.DefaultContext.prec, decimal.DefaultContext.Emax, decimal.DefaultContext.capitals = 2, 5, 0
decimal.DefaultContext.traps.update(dict.fromkeys(decimal.DefaultContext.traps, True))
numpy.set_printoptions(legacy="1.13", precision=3)
numpy.seterr(all="raise")
"""
    assert run_python(settings + requests, tmp_path) == run_python(requests, tmp_path)


def test_an_array_of_floats_means_what_its_list_does():
    values = [0.0, -0.0, 1.0, 1e-4, 9.9e-5, -1e-7, 5e-324, 1e15 + 0.5, 1e16, -1e22, 0.1, 1 / 3]
    assert verify.certify(np.array(values), mu=1, classes=()) == verify.certify(values, mu=1, classes=())
    with pytest.raises(verify.InputError, match="class 1"):
        verify.certify(np.array([0, np.nan]), mu=1)
