from dataclasses import replace
from fractions import Fraction as F
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from verify.errors import InputError
from verify.model.genotypes import GenotypeModel
from verify.model.kinds import Uncertain
from verify.reading import spelling
from verify.reading.arguments import read_request

TABLE = "genotype,fitness\n00,1\n01,0.9\n10,0.1\n11,0.5\n"
FITNESS = {"00": 1, "01": 0.9, "10": 0.1, "11": 0.5}
MODEL = GenotypeModel(("01", "01"), tuple(FITNESS), ("1", "0.9", "0.1", "0.5"), F(1, 100))
LETTERS = TABLE.replace("\n00", "\nI-").replace("\n01", "\nIR").replace("\n10", "\nK-").replace("\n11", "\nKR")

SAME = {
    "clean": TABLE,
    "unsorted, with sites": "sequences,pos1,pos2,fitness\n11,1,1,0.50\n10,1,0,.1\n01,0,1,9e-1\n00,0,0,1.0\n",
    "locale": "Run 3;37\n\n" + TABLE.replace(",", ";").replace(".", ",") + "Source: a model\n",
    "UTF-16": TABLE.replace(",", "\t").encode("utf-16"),
    "savetxt": "# " + TABLE.replace(",", " "),
    "index and counts": ",mutations,Sequence,r,w,fitness\n0,0,00,0,0,1\n1,1,01,0,1,.9\n2,1,10,1,0,.1\n3,2,11,1,1,.5\n",
    "fenced": f"```csv\n{TABLE}```\n",
    "forced text": TABLE.replace("\n00", "\n'00").replace("\n01", '\n"=""01"""'),
    "lost zeros": TABLE.replace("\n0", "\n"),
    "floats": "genotype,fitness\n0.0,1\n1.0,0.9\n10.0,0.1\n11.0,0.5\n",
    "beside other digits": "genotype,batch,n,fitness\n0,0,3,1\n1,0,3,0.9\n10,0,4,0.1\n11,0,3,0.5\n",
    "workbook": [["genotype", "fitness"], *map(list, FITNESS.items())],
    "workbook of numbers": [["genotype", "fitness"], *([int(g), m] for g, m in FITNESS.items())],
    "workbook of both": [["genotype", "fitness"], ["00", 1], [1, 0.9], [10, 0.1], [11, 0.5]],
    "mapping": FITNESS,
    "mapping of NumPy's types": dict(zip(np.array(list(FITNESS)), np.array(list(FITNESS.values())), strict=True)),
    "Series": pd.Series(FITNESS, dtype="float32"),
    "DataFrame": pd.DataFrame({"genotype": list(FITNESS), "fitness": list(FITNESS.values())}),
}


@pytest.mark.parametrize("landscape", SAME.values(), ids=SAME)
def test_every_form_of_one_table(reading, landscape):
    result = reading(landscape)
    assert result.model == MODEL
    assert "The genotypes have length N = 2, with the letters '01' at every site." in result.notes


def test_values_stay_as_published(reading):
    assert reading(TABLE, unscaled=True).model == replace(MODEL, unscaled=True)
    assert "give --unscaled" in reading(TABLE).notes[1]
    result = reading(TABLE, unscaled=True, model="eigen")
    assert (result.model, result.unscaled) == (replace(MODEL, eigen=True), False)


@pytest.mark.parametrize("delimiter", ",;\t ")
def test_letters_that_are_also_names_of_columns(reading, delimiter):
    rows = [("genotype", "a", "b", "w"), ("I-", *"I-", "1"), ("IR", *"IR", ""), ("K-", *"K-", "2"), ("KR", *"KR", "3")]
    table = "".join(delimiter.join(cell or "NA" for cell in row) + "\n" for row in rows)
    assert reading(table, missing="lethal").model == GenotypeModel(
        ("IK", "-R"), ("I-", "K-", "KR"), tuple("123"), F(1, 100)
    )


def test_gaps_are_lethal_only_on_request_and_keep_their_letters(reading):
    table = "genotype,fitness\nQA*,1\nQC*,NaN\nQG*,lethal\nQA-,2±1\nQT-,\n"
    with pytest.raises(InputError, match=r"3 of the 8 .* such as 'QC-'; give --missing lethal"):
        reading(table)
    result = reading(table, missing="lethal")
    least = GenotypeModel(("Q", "ACGT", "*-"), ("QA*", "QA-"), ("1", "1"), F(1, 100))
    assert result.model == Uncertain(least, replace(least, fitness=("1", "3")))
    said = " ".join(result.notes)
    for part in ["does not mutate", "lethal: 3 of the 8", "lethal: 2, such as 'QC*'", "marked as lethal: 1"]:
        assert part in said
    assert reading(TABLE.replace("0.1", "-inf")).model.genotypes == ("00", "01", "11")


@pytest.mark.parametrize("blank", [None, float("nan"), np.float32("nan"), pd.NA, "n/a"], ids=repr)
def test_blank_values_in_python(reading, blank):
    with pytest.raises(InputError, match=r"entry 3: the fitness is blank.*--missing lethal"):
        reading({**FITNESS, "10": blank})
    assert reading({**FITNESS, "10": blank}, missing="lethal").model.genotypes == ("00", "01", "11")


def test_replicates(reading):
    assert reading(TABLE + "11,0\n11,0.5\n01,\n", replicates="mean").model.fitness == ("1", "0.9", "0.1", "1/3")
    model = reading(pd.Series([1, 2, 4], ["A", "C", "C"]), replicates="range").model
    assert (model.least.fitness, model.greatest.fitness) == (("1", "2"), ("1", "4"))


def test_zeros_that_every_genotype_lost(reading):
    table = "genotype,fitness\n0,1\n1,2\n10,3\n11,4\n"
    assert "give their length with -N" in " ".join(reading(table).notes)
    assert reading(table, N=3).model.genotypes == ("000", "001", "010", "011")
    with_sites = "genotype,rep,s1,s2,s3,fitness\n10,1,0,1,0,3\n11,2,0,1,1,4\n"
    assert reading(with_sites).model.genotypes == ("010", "011")


LONG = ["0000000000000000011", "1100000000000000000", "1100000000000000011"]


@pytest.mark.parametrize(
    "saved",
    [
        ["11", "1.1E+18", "1.1E+18"],
        ["1,10E+01", "1,10E+18", "1,10E+18"],
        ["11", LONG[1], LONG[1]],
        ["11", f"{int(LONG[1]):,}", f"{int(LONG[2]):,}"],
        [11, 1.1e18, 1.1e18],
    ],
    ids=str,
)
def test_rounded_genotypes_are_read_from_the_sites_or_not_at_all(reading, saved):
    def table(sites):
        rows = [["genotype", "fitness", *(f"pos{k}" for k in range(sites))]]
        rows += [[label, k, *word[:sites]] for k, (label, word) in enumerate(zip(saved, LONG, strict=True))]
        return "".join("\t".join(map(str, row)) + "\n" for row in rows) if isinstance(saved[0], str) else rows

    options = {"missing": "lethal", "replicates": "mean"}
    assert list(reading(table(19), **options).model.genotypes) == LONG
    with pytest.raises(InputError, match=r"row \d: .*format the column as text"):
        reading(table(0), **options)


def test_long_numbers_that_kept_their_last_digits(reading):
    assert list(reading({word.lstrip("0"): 1 for word in LONG}, missing="lethal").model.genotypes) == LONG


def test_a_vast_space_costs_only_its_rows(reading, monkeypatch):
    landscape = {letter * 5000: 1 for letter in "ACGT"}
    with pytest.raises(InputError, match=r"of the about 10\^3010"):
        reading(landscape)
    assert reading(landscape, missing="lethal").model.letters == ("ACGT",) * 5000
    with pytest.raises(InputError, match="limited to 100,000 sites"):
        reading({"0": 1, "10": 1}, N="1e100")
    monkeypatch.setattr(spelling, "MAX_LETTERS", 19_999)
    with pytest.raises(InputError, match="19,999 letters"):
        reading(landscape, missing="lethal")


def test_rates_that_agree_with_the_table(reading):
    assert reading(TABLE, alphabet=2).model == reading(TABLE, mu_back="0.01").model == MODEL
    dna = dict.fromkeys("ACGT", 1)
    assert reading(dna, 3, alphabet=4).model == reading(dna, 3, mu_back=1).model == reading(dna, 3).model
    assert reading(TABLE, "0.02±0.01").model == Uncertain(replace(MODEL, mu=F(3, 100)), MODEL)


REFUSED = [
    (TABLE + "11,0.6\n", {}, "row 6: the genotype '11' is repeated from row 5.*--replicates"),
    (TABLE.replace("0.9", ""), {}, "row 3: the fitness is blank.*--missing lethal"),
    (TABLE.replace("0.9", "#DIV/0!"), {"missing": "lethal"}, "row 3: .*error value"),
    (TABLE.replace("\n10", "\n1"), {}, "row 4: the genotype '1' has another length than '00' in row 2"),
    (TABLE + ",0.3\n", {}, "row 6: the genotype is blank"),
    (TABLE + "WT,1\n", {"missing": "lethal"}, "row 6: 'WT' looks like a label"),
    (LETTERS + "#NAME?,1\n", {}, "row 6: .*error value"),
    ("11,0.5\n" + TABLE, {}, "row 1 has values"),
    ("genotype,fitness\nA C,1\nC C,2\n", {}, "row 2: .*nothing between them"),
    ("genotype;fitness\n0,1,0;1\n1,1,0;2\n", {}, "row 2: .*holds ','"),
    ("genotype,fitness\n1.1E+12,1\n1.0E+12,2\n", {}, "row 2: a spreadsheet has turned"),
    ("genotype,p1,p2,fitness\n1,0,1,1\n10,1,1,2\n", {}, "row 3: the genotype is '10', but the columns .* spell '11'"),
    ("genotype,fitness\nAα,1\nAβ,2\n".encode("shift_jis"), {}, "--encoding"),
    ("genotype,yield\nA,1\nC,2\n", {}, "'genotype', 'yield'.*--fitness-column"),
    ("variant;fitness\nA;1\nC;2\n", {}, "'variant', 'fitness'.*head a column of genotypes"),
    ("genotype,fitness\n\n", {}, "no genotypes"),
    ("genotype,fitness,forward,backward\n0,1,1,0\n1,1,0,1\n", {}, "no forward and backward"),
    ({"A": "lethal", "C": None}, {"missing": "lethal"}, "no population"),
    ({"A": 1, "C": float("inf")}, {}, "the fitness of 'C'"),
    ({"A": 1, 2: 1}, {}, "entry 2: .*must be text"),
    (FITNESS, {"fitness_column": "w"}, "--fitness-column is for tables"),
    (TABLE, {"N": 3}, "N is 2, not 3"),
    (TABLE, {"alphabet": 4}, "leave out mu_back and the alphabet"),
    (TABLE, {"mu_back": 0}, "leave out mu_back and the alphabet"),
    (TABLE, {"mu": None, "forward": [1, 1, 0], "backward": [0, 1, 1]}, "no rates by class"),
    (TABLE, {"mu": 2, "model": "eigen"}, "from 0 to 1"),
]


@pytest.mark.parametrize(("landscape", "options", "message"), REFUSED, ids=[message for *_, message in REFUSED])
def test_a_refusal_names_the_cause_and_the_option(reading, landscape, options, message):
    with pytest.raises(InputError, match=message):
        reading(landscape, **options)


def asked(model, genotypes):
    return read_request(model, 30, None, False, False, False, genotypes).genotypes


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        *[(None, None), ("All", "all"), ("none", []), (0, []), ("10", ["10"]), (10, 10), (np.int64(3), 3)],
        *[("12", 12), ("100", 100), ("11, 00,11", ["00", "11"]), (iter(["10", "01"]), ["01", "10"])],
    ],
)
def test_genotypes_asked_for(value, expected):
    assert asked(Uncertain(MODEL, MODEL), value) == expected


def test_a_genotype_that_spells_a_word_and_requests_that_spell_none(reading):
    assert asked(reading({"ALL": 1, "ALV": 1}).model, "ALL") == ["ALL"]
    for wrong in ("011", "02", "00,2", [10], -1, 2.5, True, "AA", b"00"):
        with pytest.raises(InputError, match="genotype"):
            asked(MODEL, wrong)
    with pytest.raises(InputError, match="--genotypes needs a table by genotype"):
        asked(reading("1,0").model, "all")


@given(
    letters=st.lists(st.sampled_from(["01", "012", "-A", "*IKR", "MW"]), min_size=1, max_size=3),
    delimiter=st.sampled_from(",;\t|"),
    drop_zeros=st.booleans(),
    chance=st.randoms(use_true_random=False),
)
def test_any_dialect_gives_back_the_planted_landscape(reading, letters, delimiter, drop_zeros, chance):
    planted = {"".join(word): F(chance.randint(-99, 99), 16) for word in product(*letters)}
    drop_zeros = drop_zeros and "".join(letters).isdigit()
    rows = [[int(word) if drop_zeros else word, *word, f"{float(m):.4f}"] for word, m in planted.items()]
    rows = [["sequences", *(f"pos{k}" for k in range(len(letters))), "fitness"], *chance.sample(rows, len(rows))]
    model = reading("".join(delimiter.join(map(str, row)) + "\r\n" for row in rows)).model
    assert list(model.letters) == letters
    assert list(zip(model.genotypes, map(F, model.fitness), strict=True)) == sorted(planted.items())


def test_damaged_tables_give_a_sound_model_or_a_clear_error(reading, damage):
    samples = [table for table in SAME.values() if isinstance(table, str)]
    samples += [LETTERS, TABLE + "11,1±0.1\n", "genotype,p1,p2,p3,fitness\n1.1E+02,1,1,0,1\n1,0,0,1,NA\n"]
    models = 0
    for table, options in [*product(samples, [{}, {"missing": "lethal", "replicates": "range"}])] * 30:
        try:
            model = reading(damage(table), **options).model
        except InputError as error:
            assert "\n" not in str(error)
            continue
        if isinstance(model := getattr(model, "least", model), GenotypeModel):
            models += 1
            assert list(model.genotypes) == sorted(set(model.genotypes))
            assert len(list(map(F, model.fitness))) == len(model.genotypes)
            assert all(
                letter in site for word in model.genotypes for letter, site in zip(word, model.letters, strict=True)
            )
    assert 150 < models < 60 * len(samples) - 150
