import matplotlib
import numpy as np
import pytest

import verify
from verify.errors import InputError
from verify.report import plotting
from verify.report.plots.figures import figure, plain, render

HOSTILE = "$\\unknown{$ a_b^ \\$ 適\n\x00"


@pytest.mark.parametrize(("suffix", "magic"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")])
def test_a_figure_is_the_same_bytes_whatever_the_callers_settings(tmp_path, monkeypatch, suffix, magic):
    def saved(name):
        with figure(tmp_path / f"{name}.{suffix}") as (_, axes):
            axes[0].plot([0, 1], [1, 0])
            axes[0].set_title(plain(HOSTILE))
        return (tmp_path / f"{name}.{suffix}").read_bytes()

    first = saved("first")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    with matplotlib.rc_context({"font.size": 30, "axes.facecolor": "red"}):
        assert saved("second") == first
        assert matplotlib.rcParams["font.size"] == 30
    assert first.startswith(magic)


def test_users_text_is_not_mathematics():
    assert b"Oblique" in render(lambda drawing: drawing.suptitle("$x$"))
    assert b"Oblique" not in render(lambda drawing: drawing.suptitle(plain("$x$")))


def test_a_failure_leaves_the_old_figure(tmp_path):
    (tmp_path / "a.svg").write_text("old")
    with pytest.raises(ZeroDivisionError), figure(tmp_path / "a.svg"):
        raise ZeroDivisionError
    assert (tmp_path / "a.svg").read_text() == "old"
    with pytest.raises(InputError, match=r"\.png, \.svg or \.pdf"), figure(tmp_path / "a.jpg"):
        pass


@pytest.fixture
def curves(tmp_path, monkeypatch):
    """Plot a sweep, and return for each panel its lines by label."""

    def run(*request, **options):
        drawings, encode = [], plotting._encoded
        monkeypatch.setattr(plotting, "_encoded", lambda drawing, to: drawings.append(drawing) or encode(drawing, to))
        verify.sweep(*request, digits=6, jobs=1, **options).plot(tmp_path / "plot.svg")
        return [{line.get_label(): line.get_xydata().T for line in axes.lines} for axes in drawings[0].axes]

    return run


def test_the_single_peak_is_drawn_with_its_error_threshold(curves):
    mean, frequencies = curves("single-peak", "20,50", "0.5:2:0.5", classes="0")
    assert mean["N = 50"][:, 0] == pytest.approx([0.5, 0.50502447])
    for mu, limit in (mean["N → ∞"], frequencies["N → ∞"]):
        assert len(mu) > 50 and limit == pytest.approx(np.maximum(1 - mu, 0), abs=1e-4)


def test_the_central_peak_is_followed_as_it_moves(curves):
    mean, frequencies = curves("central-peak", "100:1e12:x100", 1)
    assert mean["N → ∞"][1] == pytest.approx([2**0.5 - 1] * 2, abs=1e-4)
    assert frequencies["class N/2 + 1"][:, -1] == pytest.approx([12, (2**0.5 - 1) ** 2])


def test_a_formula_is_drawn_with_the_maximum_principle(curves):
    ((mu, limit),) = (panel["N → ∞"] for panel in curves("1 - x", 10, "0.5,1", classes=()))
    assert limit == pytest.approx(0.5 - mu + np.sqrt(0.25 + mu**2), abs=1e-4)


@pytest.mark.parametrize(("landscape", "options"), [("1,0,0", {}), ("-i", {}), ("1,0...", {"unscaled": True})])
def test_no_limit_is_drawn_where_it_does_not_apply(curves, landscape, options):
    assert [list(panel) for panel in curves(landscape, 2, "0.5,2", classes=(), **options)] == [["N = 2"]]


def test_numbers_beyond_floats_leave_gaps(curves):
    (mean,) = curves("1e400,0...", 2, "1,1e400", classes=())
    assert np.isnan(mean["N = 2"][1]).all()
