"""Class tables under the headers that people use, with errors, replicates, lethal classes and zero rates."""

from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest

from verify.errors import InputError
from verify.model.families import Lethal, Listed
from verify.model.kinds import AnyModel, Uncertain
from verify.model.model import Model
from verify.model.rates import ClassRates

VALUES = "\n0,1\n1,0.9\n2,0.7\n"
PLAIN = Listed(("1", "0.9", "0.7"))
REPLICATES = "class,fitness\n0,1\n1,0.93\n1,0.87\n2,0.72\n2,0.68\n"


def top(model):
    N, mu = model.N, float(model.rates.mu)
    steps = mu * np.arange(1, N + 1) / N
    diagonal = [float(F(r)) - mu for r in model.landscape.values]
    return max(np.linalg.eigvals(np.diag(diagonal) + np.diag(steps, 1) + np.diag(steps[::-1], -1)).real)


HEADED = [
    *(
        (header + VALUES, {})
        for header in [
            "mutations,fitness",
            "distance,relative fitness",
            "No. of mutations (k),Growth rate",
            "class,m_i",
            "d,w",
            ",fitness",
            "Unnamed: 0,fitness",
        ]
    ),
    (",n_mut,fitness\n0,2,0.7\n1,1,0.9\n2,0,1\n", {}),
    (",fitness,sd\n2,0.7,0.1\n1,0.9,0.1\n0,1,0\n", {}),
    ("# m_i distance\n1 0\n0.9 1\n0.7 2\n", {}),
    ("Relative fitness\n1\n0,9\n0,7\n", {}),
    ("Klasse;Wert µ\n0;1\n1;0,9\n2;0,7\n", {"class_column": "klasse", "fitness_column": "Wert µ"}),
    ("class,fitness,Fitness,r\n0,5,1,5\n1,5,0.9,5\n2,5,0.7,5\n", {"fitness_column": "Fitness"}),
    (",fitness,n\n0,1,3\n1,0.9,3\n2,0.7,4\n", {"class_column": ""}),
    ("sequence,fitness" + VALUES, {"class_column": "sequence"}),
    ([["Run 3"], ["mutations", "m"], [0, 1], [1, 0.9], [2, 0.7]], {}),
    (pd.DataFrame({"fitness": [1, 0.9, 0.7]}), {}),
    (pd.DataFrame({"w": [0.7, 1, 0.9], "distance": [2, 0, 1]}), {}),
    (REPLICATES, {"replicates": "mean"}),
    (REPLICATES + "2,NA\n0,\n", {"replicates": "mean"}),
]


@pytest.mark.parametrize(("table", "options"), HEADED, ids=range(len(HEADED)))
def test_one_table_under_many_headers(reading, table, options):
    assert reading(table, **options).model.landscape == PLAIN


@pytest.mark.parametrize(
    "table",
    [
        "class,distance,fitness,m_i,error,genotype\n0,2,1,5,1,00\n1,1,0.9,5,1,01\n2,0,0.7,5,1,11\n",
        "k,mutations,sequence,r,relative fitness\n0,2,AA,1,5\n1,1,AC,0.9,5\n2,0,CC,0.7,5\n",
        "Relative fitness" + VALUES,
        "# genotype fitness" + VALUES.replace(",", " "),
        "# m_i distance" + VALUES.replace(",", " "),
        ",fitness\n,1\n,0.9\n,0.7\n",
    ],
)
def test_new_names_do_not_change_what_version_1_read(reading, table):
    assert reading(table).model.landscape == PLAIN


def test_only_the_option_rescales(reading):
    table = "mutations,m_i" + VALUES
    assert "give --unscaled" in reading(table).notes[-1]
    result = reading(table, unscaled=True)
    assert top(result.model) == pytest.approx(0.490987051899083, abs=1e-14)
    assert (result.name, result.unscaled) == ("fitness.csv", True)
    assert result.notes == ("Columns read: class from 'mutations', fitness from 'm_i'.",)
    assert reading("class,fitness" + VALUES).notes == ()


UNCERTAIN = [
    ("class,fitness\n0,1.00±0.01\n1,0.90±0.03\n2,0.70±0.02\n", {}),
    ("class,fitness\n0,1.00 +- 0.01\n1,0.90+/-0.03\n2,7/10+-2e-2\n", {}),
    ("class;fitness\n0;1,000 ± 0,010\n1;90%±3%\n2;0,7±0,02\n".encode("cp1252"), {}),
    ("fitness\n1.00 ± 0.01\n0.90 ± 0.03\n0.70 ± 0.02\n", {}),
    ("fitness,SD\n1,0.01\n0.9,0.03\n0.7,0.02\n", {"error_column": "sd"}),
    (REPLICATES.replace("0,1\n", "0,1.01\n0,1\n0,0.99\n"), {"replicates": "range"}),
    ("class,fitness\n0,1±0.02\n0,1\n1,0.9±0.03\n2,0.7±0.02\n", {"replicates": "mean"}),
]


@pytest.mark.parametrize(("table", "options"), UNCERTAIN, ids=range(len(UNCERTAIN)))
def test_errors_give_two_corners(reading, table, options):
    model = reading(table, unscaled=True, **options).model
    assert [top(model.least), top(model.greatest)] == pytest.approx([0.485826371140094, 0.496223058609380], abs=1e-14)


def test_replicates_that_are_lethal_or_blank(reading):
    table = "class,fitness\n0,1\n0,\n1,lethal\n1,-Inf\n"
    result = reading(table, replicates="mean")
    assert result.model.landscape == Lethal(("1", "-inf"))
    assert "(2 of 2)" in result.notes[0] and "Blank replicates (1) are left out" in result.notes[0]
    with pytest.raises(InputError, match="row 4: the class 1 is lethal here, but not in all"):
        reading(table + "1,0.6\n", replicates="mean")
    assert reading(table + "1,0.6\n", replicates="mean", model="eigen").model.landscape == Listed(("1", "0.2"))


RATES = "class,forward,backward\n0,1,0\n1,1,4\n2,0,4\n"
EPIDEMIC = "class,fitness,forward,backward\n0,lethal,0,0\n1,0,3/2,1\n2,0,0,2\n"


def test_rates_without_fitness_and_rates_of_zero(reading):
    result = reading(RATES, None)
    assert result.model == Model(Listed(("0",) * 3), 2, ClassRates(("1", "1", "0"), ("0", "4", "4")))
    assert "every class has the fitness 0" in result.notes[-1]
    expected = Model(Lethal(("-inf", "0", "0")), 2, ClassRates(("0", "1.5", "0"), ("0", "1", "2")))
    assert reading(EPIDEMIC, None).model == reading(EPIDEMIC.replace("lethal,0,0", "−∞,,"), None).model == expected
    uncertain = reading(EPIDEMIC.replace("2,0,0", "2,0±1,0"), None).model
    assert isinstance(uncertain, Uncertain) and uncertain.least.rates == uncertain.greatest.rates == expected.rates


REFUSED = [
    ("class,yield" + VALUES, {}, "'class', 'yield'.*--fitness-column"),
    ("Klasse,fitness" + VALUES, {}, "'Klasse', 'fitness'.*--class-column"),
    ("mutations,distance,fitness\n0,0,1\n1,1,0\n", {}, "both be the class column.*--class-column"),
    (",Klasse,fitness\n0,1,1\n1,0,0\n", {}, "--class-column"),
    ('"","fitness"\n"1",1\n"2",0\n', {}, "class 0 is missing"),
    (",fitness\nAA,1\nAC,0\n", {}, "holds 'AA'.*head a column of genotypes"),
    ("class,fitness" + VALUES, {"error_column": "sd"}, "--error-column names 'sd', but the row has 'class', 'fitness'"),
    (VALUES, {"fitness_column": "w"}, "--fitness-column names 'w'"),
    ("class,w" + VALUES, {"fitness_column": "w", "error_column": "w"}, "the same column"),
    ("class,fitness" + VALUES, {"missing": "lethal"}, "--missing is for tables by genotype"),
    ("class,fitness" + VALUES, {"replicates": "median"}, "--replicates must be mean or range"),
    ("class,fitness" + VALUES, {"class_column": 0}, "--class-column must be the name"),
    (REPLICATES, {}, "row 4: the class 1 is repeated from row 3.*--replicates mean"),
    ("class,genotype,fitness\n0,00,1\n1,01,1\n1,10,1\n", {}, "by genotype, rename"),
    ("class,fitness\n0,1\n1,\n1,NA\n", {"replicates": "mean"}, "row 3: the fitness is blank"),
    ("class,fitness\n0,1\n1,0.9±-0.1\n", {}, "row 3: .*negative"),
    ("class,fitness\n0,1\n1,0.9±5%\n", {}, "row 3: .*ambiguous"),
    ("class,fitness\n0,1\n1,9±1×10^-1\n", {}, "row 3: .*ambiguous"),
    ("class,fitness\n0,1\n1,0.9±\n", {}, "row 3: .*has no error"),
    ("class,fitness,sd\n0,1,\n1,0.9,1\n", {"error_column": "sd"}, "row 2: .*write 0 if it is exact"),
    ("class,fitness,sd\n0,1±1,1\n1,0.9,1\n", {"error_column": "sd"}, "row 2: .*its own error"),
    ("class;fitness\n0;1.125\n1;n.a.\n1;2\n", {"replicates": "mean"}, "row 2: .*ambiguous"),
    ("class,fitness\n0,lethal\n1,-inf\n", {}, "every class is lethal"),
    ("class,forward,backward,yield\n0,1,0,0.5\n1,0,1,0.2\n", {"mu": None}, "--fitness-column"),
    (RATES.replace("1,1,4", "1,1±0.1,4"), {"mu": None}, "row 3: .*only a fitness can have an error"),
    (RATES + "1,2,4\n", {"mu": None, "replicates": "mean"}, "row 5: the forward rate differs from that in row 3"),
    (RATES, {"mu": None, "model": "eigen"}, "takes no rates by class"),
]


@pytest.mark.parametrize(("table", "options", "message"), REFUSED, ids=[message for *_, message in REFUSED])
def test_a_refusal_names_the_cause_and_the_option(reading, table, options, message):
    with pytest.raises(InputError, match=message):
        reading(table, **options)


def test_damaged_tables_give_a_model_or_a_clear_error(reading, damage):
    samples = [(table, options) for table, options in HEADED + UNCERTAIN if isinstance(table, str)]
    samples += [(RATES, {"mu": None}), (EPIDEMIC, {"mu": None})]
    models = 0
    for table, options in samples * 30:
        try:
            assert isinstance(reading(damage(table), **options).model, AnyModel)
            models += 1
        except InputError as error:
            assert "\n" not in str(error)
    assert 150 < models < 30 * len(samples) - 150
