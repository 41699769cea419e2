"""Inputs that could be read in two ways are read as they are meant, or the user is told."""

import pandas as pd
import pytest

import verify


@pytest.mark.parametrize(
    ("index", "genotypes"),
    [
        (pd.Index([0, 1, 10, 11]), ("00", "01", "10", "11")),
        (pd.Index([0, 1], name="genotype"), ("0", "1")),
        (pd.Index(["A", "C", "G", "T"]), ("A", "C", "G", "T")),
        (pd.Index(["AAA", "ACA"]), ("AAA", "ACA")),
    ],
)
def test_a_series_by_genotype(reading, index, genotypes):
    assert reading(pd.Series(range(len(index)), index)).model.genotypes == genotypes


@pytest.mark.parametrize("index", [["WT", "single", "double"], ["m0", "m1", "m2"], [2, 0, 1], [0, 1, 1]])
def test_an_index_that_is_ignored_is_warned_of(reading, index):
    with pytest.warns(UserWarning, match="its index is ignored"):
        assert reading(pd.Series([1, 2, 4], index)).model.landscape.values == ("1", "2", "4")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("index", [None, ["0", "1", "2"]])
def test_an_index_that_counts_the_classes(reading, index):
    assert reading(pd.Series([1, 2, 4], index)).model.landscape.values == ("1", "2", "4")


def test_names_of_substitutions_are_no_genotypes():
    with pytest.raises(verify.InputError, match="substitution"):
        verify.certify({"A12G": 1, "A12T": 2, "C15G": 0}, mu=1, missing="lethal")


def test_a_column_of_genotypes_without_a_name_gets_a_hint():
    with pytest.raises(verify.InputError, match="name their column genotype"):
        verify.certify(pd.Series([1, 2, 3, 4], ["00", "01", "10", "11"]).to_frame("fitness"), mu=1)


def test_a_limit_does_not_pass_over_what_a_certificate_says():
    eigen = verify.certify("2,1...", 10, 0.03, model="eigen")
    for ask in verify.threshold, lambda saved: verify.limit(saved, 0.1), lambda saved: verify.converge(saved, 0.1, 99):
        with pytest.raises(verify.InputError, match="Eigen's model"):
            ask(eigen)
    assert "not its mu_back" in verify.limit(verify.certify("1,0...", 10, 0.3, alphabet=4), 0.3).notes[0]


def test_a_table_of_bounds_is_not_rejected_as_a_certificate(tmp_path):
    verify.certify("1,0", mu=1).to_csv(tmp_path / "one.csv")
    verify.sweep("1,0", mu=1, jobs=1).to_csv(tmp_path / "many.csv")
    for name in "one.csv", "many.csv":
        with pytest.raises(verify.InputError, match="names no certificates"):
            verify.check(tmp_path / name)
