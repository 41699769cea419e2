import math
import pickle

import numpy as np
import pytest

import verify

pytestmark = pytest.mark.filterwarnings("error")


def curve(axes, label):
    (line,) = (line for line in axes.lines if line.get_label() == label)
    return line.get_xydata()[~np.isnan(line.get_xydata()).any(axis=1)].T


def test_a_localised_population_has_bars_under_its_landscape():
    result = verify.certify("1,0...", 20, 0.02, unscaled=True, digits=6, classes="bulk", ancestors=True)
    figure = result.plot()
    fitness, frequencies = figure.axes
    assert curve(fitness, "fitness")[1][:2].tolist() == pytest.approx([1, 0])
    assert fitness.lines[-1].get_ydata()[0] == pytest.approx(20 * float(result.mean_fitness))
    assert [bar.get_height() for bar in frequencies.containers[-1]] == pytest.approx(
        [*map(float, result.frequencies.values())], rel=1e-6
    )
    assert curve(frequencies, "ancestors")[1][0] == pytest.approx(float(result.ancestral_frequencies[0]))
    assert pickle.loads(pickle.dumps(figure))._repr_png_()[0].startswith(b"\x89PNG")


def test_a_delocalised_population_on_a_long_chain_is_counted_from_the_centre(tmp_path):
    N = 10**12
    frequencies = verify.certify("single-peak", N, 2, digits=4, plot=tmp_path / "p.svg").plot().axes[1]
    x, y = curve(frequencies, "population")
    assert frequencies.get_xlabel().endswith("$N/2$")
    assert y == pytest.approx(np.exp(-2 * x**2 / N) * math.sqrt(2 / math.pi / N), rel=1e-3)


def test_default_classes_that_miss_the_population_do_not_make_the_picture(tmp_path):
    request = {"landscape": "additive", "N": 1000, "mu": 1, "digits": 4}
    result = verify.certify(**request)
    (point,) = verify.sweep(**request, jobs=1).certificates
    for figure in (result.plot(), verify.load(result.save(tmp_path / "c.json")).plot(), point.plot()):
        x, y = curve(figure.axes[1], "population")
        assert y.sum() == pytest.approx(1, abs=1e-3) and "not in the certificate" in figure.get_supxlabel()
        assert x @ y == pytest.approx(1000 * (1.5 - 1.25**0.5), rel=1e-3)  # the sites are independent
    assert list(result.frequencies) == list(range(11))
    assert "Only 11 classes" in verify.certify(**request, classes="0:10").plot().get_supxlabel()
    assert "undecided" in verify.certify("exp(-8*x^2)", 10**12, 0.5, digits=3).plot().get_supxlabel()


def test_distant_peaks_get_a_column_each():
    classes = [*range(2, 6), *range(295, 299)]
    figure = verify.certify("(1-2*x)^2", 300, 0.05, digits=3, classes=classes).plot()
    assert [axes.get_xlim()[1] < 20 for axes in figure.axes[:2]] == [True, False]
    assert "not the whole population" in figure.get_supxlabel()


def test_frequencies_below_the_least_float_are_drawn_by_their_logarithms():
    _, frequencies = verify.certify("0...", 10_000, 1, digits=3, classes="0:1").plot().axes
    assert curve(frequencies, "population")[1] == pytest.approx([-3010.3, -3006.3], abs=1e-3)


def test_genotypes_are_ranked_and_stay_text(tmp_path):
    result = verify.certify({"$\\a$": 1, "$\\b$": 2, "$_b$": 1.5}, mu=0.1, missing="lethal", digits=4)
    ranked, fitness, totals = result.plot(tmp_path / "p.png").axes
    assert [label.get_text() for label in ranked.get_yticklabels()] == [r"\$\b\$", r"\$_b\$", r"\$\a\$"]
    assert curve(fitness, "range of fitness").tolist() == [[1, 0, 1, 0], [1, 2, 1.5, 2]]
    assert sum(bar.get_height() for bar in totals.containers[-1]) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (lambda: verify.certify("1±0.1,0,lethal", mu=1), "range of the mean fitness"),
        (lambda: verify.certify({"A": "1±0.1", "C": 0}, mu=0.1, model="eigen"), "No frequency is claimed"),
        (lambda: verify.certify("1e400,0", mu=1, digits=3), "frequency"),
        (lambda: verify.limit("1,(0,0,9/10)...", 0.4), "not proved to converge"),
        (lambda: verify.limit("single-peak", 2), "tends to 0"),
        (lambda: verify.converge("single-peak", 0.5, 100), "proved band"),
        (lambda: verify.conjecture("1,2,0...", 0.5, lengths="10,100"), "proved bounds"),
    ],
)
def test_other_results_are_drawn(result, words, tmp_path):
    assert result().plot(tmp_path / "p.svg").axes and words in (tmp_path / "p.svg").read_text(encoding="utf-8")
