import math
from dataclasses import replace

import numpy as np
import pytest

import verify
from verify.sweeps import population


def panels(*request, **options):
    """The axes of a sweep's plot, by title. The mean fitness and the gap have none, and go by their quantity."""
    figure = verify.sweep(*request, digits=6, jobs=1, **options).plot()
    return {axes.get_title() or axes.get_ylabel(): axes for axes in figure.axes}


def lines(axes):
    return {line.get_label(): line.get_xydata().T for line in axes.lines}


def heat(axes):
    """The class in the middle of each row, and the frequencies by row and point."""
    (mesh,) = axes.collections
    sides = mesh.get_coordinates()[:, 0, 1]
    return (sides[1:] + sides[:-1]) / 2, mesh.get_array()


def test_the_single_peak_is_drawn_with_its_error_threshold():
    found = panels("single-peak", "20,50", "0:2:0.5", classes="0")
    mean, frequencies = lines(found["scaled mean fitness"]), lines(found["classes at N = 50"])
    assert mean["N = 50"][:, 1] == pytest.approx([0.5, 0.50502447])
    for mu, limit in (mean["N → ∞"], frequencies["N → ∞"]):
        assert len(mu) > 50 and limit == pytest.approx(np.maximum(1 - mu, 0), abs=1e-4)


def test_the_population_is_shown_where_the_claimed_classes_miss_it(monkeypatch):
    sweep = verify.sweep("additive", 300, "0.5:3:0.5", digits=6, jobs=1)
    figure = sweep.plot()
    classes, shares = heat(figure.axes[1])
    # Sites are independent, and each is mutated with this probability.
    expected = [300 * (0.5 + mu - math.hypot(0.5, mu)) for mu in np.arange(0.5, 3.1, 0.5)]
    assert classes[shares.argmax(axis=0)].tolist() == pytest.approx(expected, abs=1.5)
    assert shares.sum(axis=0).tolist() == pytest.approx([1] * 6, abs=0.02)
    assert "not in the sweep's certificates" in figure.get_supxlabel() and len(figure.axes) == 2
    assert [list(certificate.frequencies) for certificate in sweep.certificates] == [list(range(11))] * 6
    monkeypatch.setattr(population, "_EFFORT_ALONE", 0)
    assert heat(replace(sweep, _jobs=2).plot().axes[1])[1].tolist() == shares.tolist()


def test_twin_peaks_with_their_ancestors_and_gap():
    found = panels("1,0,0,0,0,0,0,0,0,0,0,0,1", None, "0:1.2:0.2", classes="bulk", ancestors=True, gap=True)
    for title in ("population at N = 12", "ancestors at N = 12"):
        _, shares = heat(found[title])
        assert shares.mask[:, 0].all() and shares[0, 1] == pytest.approx(shares[12, 1]) and shares[0, 1] > 0.35
    gap = verify.certify("1,0,0,0,0,0,0,0,0,0,0,0,1", mu="0.2", gap=True).spectral_gap
    assert lines(found["scaled spectral gap"])["N = 12"][1, 1] == pytest.approx(math.log10(gap))
    assert "certificates" not in found["scaled spectral gap"].figure.get_supxlabel()


def test_a_vast_length_has_a_stand_in_and_tiny_frequencies_go_by_their_powers():
    found = panels("single-peak", "1e12", "2,3", classes="0")
    for classes, shares in lines(found["population at N = 1,000, a stand-in"]).values():
        assert classes[shares.argmax()] == 500
    assert lines(found["classes at N = $10^{12}$"])["class 0"][1] == pytest.approx([-1e12 * math.log10(2)] * 2)
    found["scaled mean fitness"].figure.draw_without_rendering()


def test_the_central_peak_is_followed_as_it_moves():
    found = panels("central-peak", "100:1e12:x100", 1)
    assert lines(found["scaled mean fitness"])["N → ∞"][1] == pytest.approx([2**0.5 - 1] * 2, abs=1e-4)
    assert lines(found["classes at μ = 1"])["class N/2 + 1"][:, -1] == pytest.approx([12, (2**0.5 - 1) ** 2])


def test_a_formula_is_drawn_with_the_maximum_principle():
    (axes,) = panels("1 - x", 10, "0.5", classes=()).values()
    assert lines(axes)["N → ∞"][1] == pytest.approx([0.5**0.5] * 2, abs=1e-4)


@pytest.mark.parametrize(
    ("landscape", "options"),
    [("1,0,0", {}), ("-i", {}), *(("2,1...", one) for one in [{"unscaled": True}, {"mu_back": 0}, {"model": "eigen"}])],
)
def test_no_limit_is_drawn_where_it_does_not_apply(landscape, options):
    found = panels(landscape, 2, "0.25,0.5", classes=(), **options)
    assert [list(lines(axes)) for axes in found.values()] == [["N = 2"]]


def test_a_range_is_a_band():
    (axes,) = panels("1±0.5,lethal", None, "0,0.25").values()
    corners = axes.collections[0].get_paths()[0].vertices.round(4).tolist()
    assert set(map(tuple, corners)) == {(0, 0.5), (0, 1.5), (0.25, 0.25), (0.25, 1.25)}


def test_genotypes_have_curves_and_totals_and_stay_text():
    found = panels({"_$\\$": 1, "_$x$": 0}, None, "0,8/3")  # one site in four mutates
    assert [label.get_text() for label in found["genotypes"].get_legend().get_texts()] == ["_\\$\\\\$", "_\\$x\\$"]
    found["genotypes"].figure.draw_without_rendering()
    assert found["genotypes"].lines[1].get_ydata() == pytest.approx([0, 1 / 3])
    assert lines(found["totals by distance from _\\$\\\\$"])["distance 0"][1] == pytest.approx([1, 2 / 3])


def test_numbers_beyond_floats_leave_gaps():
    mean = panels("1e400,0...", 20, "1,1e400")["scaled mean fitness"]
    assert np.isnan(lines(mean)["N = 20"][1]).all()
    mean.figure.draw_without_rendering()


def test_a_bad_name_stops_every_file(tmp_path):
    sweep = verify.sweep("1,0", mu=1, classes=(), jobs=1)
    with pytest.raises(verify.InputError, match=r"\.png, \.svg or \.pdf"):
        sweep.plot(tmp_path / "a.svg", tmp_path / "a.jpg")
    assert not list(tmp_path.iterdir())
    figure = sweep.plot(tmp_path / "a.svg")
    assert figure._repr_png_()[0].startswith(b"\x89PNG") and (tmp_path / "a.svg").read_text().startswith("<?xml")


def test_a_resumed_sweep_draws_the_same_bytes(tmp_path):
    request = {"N": 12, "mu": "0.5:3:0.5", "digits": 3, "classes": "0", "jobs": 1, "output": tmp_path, "plot": False}
    for name in ("fresh.svg", "resumed.svg"):
        verify.sweep("0,1,0,lethal,0...", **request).plot(tmp_path / name)
    assert (tmp_path / "fresh.svg").read_bytes() == (tmp_path / "resumed.svg").read_bytes()
