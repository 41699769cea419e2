"""A sweep that holds the ratio of the rates."""

import shutil
from fractions import Fraction as F

import pytest

import verify
from verify.report.plots.sweep_limits import limits

REQUEST = {"N": 10, "digits": 6, "classes": "0", "jobs": 1, "plot": False}


def test_the_ratio_is_held_resumed_and_checked(tmp_path):
    first = verify.sweep("single-peak", mu="0.3,0.6", alphabet=4, output=tmp_path, **REQUEST)
    assert [point.certificate.model["mu_back"] for point in first.points] == ["0.1", "0.2"]
    finer = verify.sweep("single-peak", mu="0.3:0.9:0.3", alphabet=4, output=tmp_path, **REQUEST)
    assert finer.reused == 2
    assert "mu_back = mu/3" in finer.latex()
    assert "mu_back = mu/3" in verify.check(tmp_path).statements[-1]
    for other in ({}, {"alphabet": 3}, {"mu_back": "0.1"}):
        with pytest.raises(verify.InputError, match="differs in mu_back"):
            verify.sweep("single-peak", mu="0.3", output=tmp_path, **other, **REQUEST)


def test_points_with_another_ratio_are_rejected_and_redone(tmp_path):
    verify.sweep("single-peak", mu="0.3,0.6", alphabet=4, output=tmp_path / "held", **REQUEST)
    verify.sweep("single-peak", mu="0.3,0.6", mu_back="0.1", output=tmp_path / "fixed", **REQUEST)
    shutil.copy(tmp_path / "held" / "sweep.settings", tmp_path / "fixed")
    with pytest.raises(verify.Rejected, match="lacks mu_back = mu/3"):
        verify.check(tmp_path / "fixed")
    assert verify.sweep("single-peak", mu="0.3,0.6", alphabet=4, output=tmp_path / "fixed", **REQUEST).reused == 1
    verify.check(tmp_path / "fixed")


def test_the_command_and_the_plotted_limit_use_the_ratio(ckverify):
    status, printed, _ = ckverify("sweep", "additive", "-N", "5", "--mu", "1,2", "--alphabet", "20", "-j", "1")
    assert status == 0 and "mu_back = mu/19" in printed
    sweep = verify.sweep("additive", mu="1,2", alphabet=20, **REQUEST)
    assert sweep.points[-1].certificate.mean_fitness in limits(sweep._plan, [], False)[F(2)].mean_fitness
