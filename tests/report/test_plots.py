import matplotlib
import pytest

from verify.errors import InputError
from verify.report.plots.axes import plain
from verify.report.plots.figures import encoded, require_picture, saved, styled

HOSTILE = "$\\unknown{$ a_b^ \\$ 適\n\x00"
# What the releases without a mark left out of their files.
UNMARKED = {"png": ["Software"], "svg": ["Date", "Creator"], "pdf": ["CreationDate", "Creator", "Producer"]}


def titled(text):
    with styled((2, 1)) as drawing:
        drawing.suptitle(text)
    return drawing


@pytest.mark.parametrize(("suffix", "magic"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")])
def test_a_figure_is_the_same_bytes_whatever_the_callers_settings(tmp_path, monkeypatch, suffix, magic):
    def draw():
        with styled((2, 2)) as drawing:
            drawing.subplots().set(title=plain(HOSTILE), xticks=[0], yticks=[])
            drawing.axes[0].plot([0, 1], [1, 0])
        return drawing

    def content():
        saved(draw, [path := tmp_path / f"a.{suffix}"])
        return path.read_bytes()

    first = content()
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    with matplotlib.rc_context({"font.size": 30, "axes.facecolor": "red"}):
        assert content() == first
        assert matplotlib.rcParams["font.size"] == 30
    assert first.startswith(magic)


def test_users_text_is_not_mathematics():
    assert b"Oblique" in encoded(titled("$x$"), "svg") and b"Oblique" not in encoded(titled(plain("$x$")), "svg")


def test_a_failure_leaves_the_old_figure(tmp_path):
    saved(lambda: titled("old"), [path := tmp_path / "a.svg"])
    old = path.read_bytes()
    with pytest.raises(ZeroDivisionError):
        saved(lambda: 1 / 0, [path])
    assert path.read_bytes() == old


@pytest.mark.parametrize("suffix", UNMARKED)
def test_a_plot_of_an_earlier_release_is_ours_and_a_users_own_is_not(tmp_path, suffix):
    path = tmp_path / f"a.{suffix}"
    titled("ours").savefig(path, dpi=150, metadata=dict.fromkeys(UNMARKED[suffix]))
    require_picture(path)
    titled("theirs").savefig(path, dpi=150)
    with pytest.raises(InputError, match="would be lost"):
        require_picture(path)
