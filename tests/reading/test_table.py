import csv
import io
import random
import re
import zipfile
from datetime import datetime
from fractions import Fraction as F

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from verify.checker import budget
from verify.errors import InputError
from verify.reading.tables import numbers as table_numbers
from verify.reading.tables import table
from verify.reading.tables.table import Table, read_table

FITNESS = ["1.125", "-0.5", "0.001", "0"]
CLEAN = "class,fitness\n0,1.125\n1,-0.5\n2,0.001\n3,0\n"
ROWS = [["class", "fitness"], [0, 1.125], [1, -0.5], [2, 0.001], [3, 0]]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "fitness.csv"

    def run(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, **options)

    return run


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def edited(content, edit):
    """A workbook with `edit` applied to the XML of each part."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)))
    return result.getvalue()


SAME = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", " | "),
    "aligned by spaces": CLEAN.replace(",", "   "),
    "savetxt": "# run 7 of 9\n# class fitness\n0.0e+00 1.125e+00\n1.0e+00 -5e-01\n2.0e+00 1e-03\n3.0e+00 0e+00\n",
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas and tabs": CLEAN.replace(",", "\t").replace(".", ","),
    "quoted decimal commas": 'class,fitness\n0,"1,125"\n1,"-0,5"\n2,"0,001"\n3,0\n',
    "declared delimiter": "sep=:\n" + CLEAN.replace(",", ":"),
    "title": "Fitness\nby class; run 3, 2014\n\n" + CLEAN,
    "no header": CLEAN.partition("\n")[2],
    "no header, semicolons": "0;1,125\n1;-0,5\n2;0,001\n3;0",
    "no header, title": "My landscape\n" + CLEAN.partition("\n")[2],
    "no header, one column": "1.125\n-0.5\n0.001\n0\n\n",
    "one column, decimal commas": "Fitness\n1,125\n-0,5\n0,001\n0\n",
    "letter case": CLEAN.replace("class,fitness", " CLASS , Fitness (r_i)"),
    "symbols": CLEAN.replace("class,fitness", "i,r_i"),
    "name before symbol": "i,class,fitness\n3,0,1.125\n2,1,-0.5\n1,2,0.001\n0,3,0\n",
    "labels that start with #": "id,class,fitness\na,0.0,1.125\nb,1.0,-0.5\nc,2.0,0.001\n#4,3.0,0\n",
    "no header, unsorted": "3,0\n0,1.125\n1,-0.5\n2,0.001\n",
    "blank rows": CLEAN.replace("\n", "\n\n,\n  \n"),
    "unsorted and extra": 'note,fitness,,class\n"a\nb",0,,3\n#1,-0.5,,1\nonly a note\n,1.125,7,0\nx,0.001,,2\n',
    "remarks": CLEAN.replace("1,-", "# neutral, nearly\n1,-") + "Source: a model\n",
    "spellings": "class,fitness\n0.0,9/8\n+1,−5E−1\n2e0,1×10⁻³\n３,-0\n",
    "forced text": 'class,fitness\n0,"=""9/8"""\n1,\'-1/2\n2,0.1%\n3,\u00a00\u200b\n',
    "old line ends": CLEAN.replace("\n", "\r") + "\x1a",
    "doubled line ends": "fitness\r\r\n1.125\r\r\n-0.5\r\r\n0.001\r\r\n0\r\r\n",
    "trailing commas": CLEAN.replace("\n", ",\n").replace(",\n", "\n", 1),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_a_table_as_people_save_it_reads_like_the_clean_one(read, content):
    assert read(content) == Table(FITNESS)


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        *((name, "Größe μ") for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *((name, "Größe") for name in ("cp1252", "cp850", "mac-roman")),
        ("cp1251", "Приспособленность"),
        ("shift_jis", "適応度の表"),
    ],
)
def test_encodings_need_no_option(read, encoding, title):
    assert read(f"{title}\r\n{CLEAN}".encode(encoding)) == Table(FITNESS)


def test_a_minus_sign_in_a_code_page_is_never_dropped(read):
    content = CLEAN.replace("-", "−").encode("shift_jis")
    with pytest.raises(InputError, match=r"row 3: .*--encoding"):
        read(content)
    assert read(content, encoding="shift_jis") == Table(FITNESS)
    for encoding, message in [
        ("utf-8", "not utf-8 text"),
        ("klingon", "unknown encoding"),
        ("zip", "unknown encoding"),
    ]:
        with pytest.raises(InputError, match=message):
            read(content, encoding=encoding)


@pytest.mark.parametrize(
    "content",
    [
        "Backward rate;class;forward;fitness\n;0;0,5;1\n2;2;;0\n1/3;1;0,25;0\n",
        "0,1,0.5,0\n1,0,0.25,1/3\n2,0,0,2\n",
        "fitness,f_i,b_i\n1,0.5,\n0,0.25,1/3\n0,,2\n",
    ],
)
def test_rates_by_class(read, content):
    assert read(content) == Table(["1", "0", "0"], ("0.5", "0.25", "0"), ("0", "1/3", "2"))


@pytest.mark.parametrize("cell", ["1,234.5", "1.234,5", "1 234,5", "1'234.5", "1\u202f234.5"])
def test_thousands_that_can_be_nothing_else(read, cell):
    assert read(f"class;fitness\n0;{cell}\n1;1.234.567\n").fitness == ["1234.5", "1234567"]


def test_classes_with_thousands_separators_or_with_decimals(read):
    for spell in ("{:,}", "{:.3f}"):
        rows = "".join(f"{spell.format(i)}\t{-i}\n" for i in range(1200))
        assert read("class\tfitness\n" + rows).fitness == [str(-i) for i in range(1200)]


REFUSED = [
    ("", "is empty"),
    ("class,fitness\n0,1\n", "N >= 1"),
    ("class,fitness\n0,1\n2,0\n", "class 1 is missing.* row 3"),
    ("class,fitness\n1,1\n2,0\n", "class 0 is missing"),
    ("class,fitness\n0,1\n1e15,0\n", "class 1 is missing"),
    ("class,fitness\n0,1\n1,0\n1,0\n", "row 4: the class 1 is repeated from row 3"),
    ("class,fitness\n0,1\n0.5,0\n", "row 3: the class '0.5'"),
    ("class,fitness\n0,1\n-1,0\n", "row 3: the class '-1'"),
    ("class,fitness\n0,1\n1,0\n,3\n", "row 4: the class is blank"),
    ("class,fitness\n0,1\n1,0\n2\n", "row 4: the fitness is blank"),
    ("class,fitness\n0,1\n1,0\n2;0\n", "row 4: the class '2;0'"),
    ("class,fitness\n0,1\n1,0\nTotal,1\n", "row 4: the class 'Total' .*whole numbers"),
    ("class,fitness\n0,1\n1,0\n#REF!,#REF!\n", "row 4: the class '#REF!'"),
    ("2,5\nclass,fitness\n0,1\n1,0\n", "row 1 has values"),
    *((f"class,fitness\n0,1\n1,{cell}\n", "row 3: .*not a number") for cell in ("nan", "inf", "1 1/2", "10²", "1_0")),
    ("class,fitness\n0,1\n1,02-Jan\n", "row 3: .*date"),
    ("class,fitness\n0,1\n1,1/0\n", "row 3: .*divides by zero"),
    ("class,fitness\n0,1\n1,1e999999999999\n", "row 3: .*too large"),
    ("class,fitness\n0,1\n1,9**9**9\n", "row 3: .*not a number"),
    ("class,fitness\n0,1\n1," + "(" * 200_000, "row 3: a cell is too long"),
    ("class,fitness\n0,1\n1,0,5\n", "row 3: .*decimal comma"),
    ("class,fitness,\n0,1,\n1,0,5\n", "row 3: .*decimal comma"),
    ("class,fitness,note\n0,1,\n1,0,5,\n", "row 3: .*decimal comma"),
    ("class note fitness\n0 a 1\n1 0\n", "row 3: .*line up"),
    ("class;fitness\n0;1,125\n1;2\n", "row 2: .*ambiguous.* 1,1250 or 1125"),
    ("class;fitness\n0;1.125\n1;2\n", "row 2: .*ambiguous"),
    ("class\tfitness\n0\t0,5\n1\t1.125\n", "row 3: .*ambiguous"),
    ("class\tfitness\n0\t0.5\n1\t1/1,000\n", "row 3: .*ambiguous"),
    ('class,fitness,note\n0,1,\n1,0,"open\n2,0,\n', "row 3: a quotation mark"),
    ("class,fitness,Fitness\n0,1,2\n1,0,2\n", r"row 1: columns 2 \('fitness'\) and 3"),
    ("class,fitness,scaled fitness\n0,2,1\n1,1,0.5\n2,0,0\n", "row 1: .*'scaled fitness'.* both be the fitness"),
    ("class,r_i,fitness\n0,1,2\n1,0.5,1\n2,0,0\n", "row 1: .*'r_i'.* both be the fitness"),
    ("i,k,fitness\n0,1,0\n1,0,1\n", "row 1: .* both be the class"),
    *((f"class,{sign}fitness\n0,1\n1,4\n", "row 1: no column is named fitness") for sign in "-−√"),
    ("class,0,1,2\nfitness,1,0.5,0\n", "row 2: .*down a column"),
    ("0\n1.0\n0.5\n0.0\n", "row 1: the 0 may be a value or the column's name"),
    ("2,0\n1,0\n0,5\n", "row 1: the first column is unsorted"),
    ("1\t0\n2\t1\n0\t2\n", "row 1: the first column is unsorted"),
    *((f"fitness\n1\n0\n{cell}\n", "row 4: .*error value") for cell in ("#¡DIV/0!", "#¿NOMBRE?", "#N.A.", "#NV ")),
    ("class,fitness\n0,1\n1,0\n#¡REF!,#¡REF!\n", "row 4: the class .*error value"),
    ("class,frequency\n0,1\n1,0\n", "row 1: no column is named fitness"),
    ("class,fitness (%)\n0,1\n1,0\n", "row 1: no column is named fitness"),
    ("Klasse,fitness\n1,0\n0,1\n", "row 1: no column is named class"),
    ("0,1,2\n1,0,2\n", "3 columns without names"),
    ("1,0\n0,5\n0,25\n", "row 3: .*repeated.*no header"),
    ("0,\n1,\n2,\n", "classes or their fitness"),
    ("Fitness\n0,1\n1,0\n", "row 2: .*one number or two"),
    ("1O\n1\n0.5\n", "row 1: no column is named fitness"),
    ("fitness\n1\n\n0\n", "row 3 has no value"),
    ("fitness\n\n1\n0\n", "row 2 has no value"),
    ("fitness\n1\n0\n#N/A\n", "row 4: .*not a number"),
    ("class,fitness,forward\n0,1,1\n1,0,0\n", "both be there"),
    ("class,fitness,forward,backward\n0,1,1,0\n1,0,1,1\n", "row 3: the forward rate '1' must be 0 or blank"),
    ("class,fitness,forward,backward\n0,1,-1,0\n1,0,0,1\n", "row 2: the forward rate '-1' must be positive"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not text"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1", "xls workbook"),
    (b"PK\x03\x04 and no more", "not a readable xlsx"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_a_doubtful_table_is_refused_with_the_row_and_cause(read, content, message):
    with pytest.raises(InputError, match=rf"fitness\.csv: .*{message}"):
        read(content)


def test_a_path_that_is_no_file(tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv", tmp_path / "nul\0.csv"):
        with pytest.raises(InputError, match="cannot read the table"):
            read_table(path)


def test_size_limits(read, monkeypatch):
    monkeypatch.setattr(table_numbers, "MAX_TOTAL_DIGITS", 25_000)
    with pytest.raises(InputError, match=r"row 3: .*25,000 digits"):
        read("class,fitness\n0,1e19999\n1,1e19998\n")
    monkeypatch.setattr(budget, "LISTED", 3)
    with pytest.raises(InputError, match="limited to 3 rows"):
        read(CLEAN)
    monkeypatch.setattr(table, "MAX_FILE_BYTES", 10)
    with pytest.raises(InputError, match="limit of 10 bytes"):
        read(CLEAN)


def test_workbook_with_a_title_margins_and_numbers_as_text(read):
    rows = [["Run 3"], [], *([None, *row] for row in ROWS)]
    rows[4][2] = "−0,5"  # says nothing about the 1.125 that is stored as a number
    assert read(workbook(notes=[["Read me"]], data=rows, hidden=ROWS)) == Table(FITNESS)


def test_workbook_with_several_tables_needs_a_sheet(read):
    content = workbook(old=[["fitness"], [1], [0]], new=ROWS)
    with pytest.raises(InputError, match="'old', 'new'; choose with --sheet"):
        read(content)
    with pytest.raises(InputError, match="no sheet 'newer'"):
        read(content, sheet="newer")
    assert read(content, sheet="New") == Table(FITNESS)


def test_workbook_that_declares_too_few_rows(read):
    content = edited(workbook(data=ROWS), lambda xml: xml.replace(b'ref="A1:B5"', b'ref="A1:B3"'))
    assert read(content) == Table(FITNESS)


def test_formulas_count_only_once_a_spreadsheet_has_calculated_them(read):
    def with_results(xml):
        return re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>4</v>", xml)

    def calculated(xml):
        return xml.replace(b'fullCalcOnLoad="1"', b"")

    content = workbook(data=[*ROWS, ["=A5+1", "=2*2"]])
    for unfinished in (content, edited(content, with_results), edited(content, calculated)):
        with pytest.raises(InputError, match=r"row 6: .*formula without a stored result"):
            read(unfinished)
    assert read(edited(edited(content, with_results), calculated)).fitness == [*FITNESS, "4"]


@pytest.mark.parametrize(
    ("cell", "message"), [(datetime(2014, 1, 2), "date"), (True, "not a number"), ("#N/A", "#N/A")]
)
def test_workbook_cells_that_only_pass_for_numbers(read, cell, message):
    with pytest.raises(InputError, match=f"row 6: .*{message}"):
        read(workbook(data=[*ROWS, [4, cell]]))


def test_small_workbooks_that_would_unpack_or_run_without_end(read):
    content = workbook(data=ROWS)
    with pytest.raises(InputError, match="unpacks to"):
        read(edited(content, lambda xml: xml.replace(b"<sheetData>", b"<sheetData>" + b" " * 20_000_000)))
    with pytest.raises(InputError, match="beyond the limit"):
        read(edited(content, lambda xml: xml.replace(b'<row r="5"', b'<row r="999999999999"')))


@given(
    values=st.lists(st.decimals(-999, 999, places=4), min_size=2, max_size=8),
    delimiter=st.sampled_from(",;\t|"),
    mark=st.sampled_from(".,"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    note=st.text('aé 1,;|\t"\n', max_size=6),
    shuffler=st.randoms(use_true_random=False),
)
def test_any_dialect_gives_back_the_planted_values(read, values, delimiter, mark, encoding, quoting, note, shuffler):
    rows = [{"class": i, "fitness": str(value).replace(".", mark), "note": note} for i, value in enumerate(values)]
    content = io.StringIO()
    writer = csv.DictWriter(content, shuffler.sample(list(rows[0]), 3), delimiter=delimiter, quoting=quoting)
    writer.writeheader()
    writer.writerows(shuffler.sample(rows, len(rows)))
    assert list(map(F, read(content.getvalue().encode(encoding)).fitness)) == list(map(F, values))


def test_damaged_files_give_a_table_or_a_clear_error(read):
    chance = random.Random(6)
    pieces = [b"", *(bytes([byte]) for byte in b'\0\xff\x96\n\r\t ",;.#/%-e019<>'), b"fitness", b"sep=", b"\xff\xfe"]

    def damaged(content):
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(content) + 1)
            content = content[:at] + chance.choice(pieces) + content[at + chance.randint(0, 3) :]
        return content

    texts, book = [text.encode() for text in SAME.values()], workbook(data=ROWS)
    samples = [damaged(chance.choice(texts)) for _ in range(1500)] + [damaged(book) for _ in range(30)]
    samples += [edited(book, lambda xml: damaged(xml) if chance.random() < 0.15 else xml) for _ in range(50)]
    tables = 0
    for content in samples:
        try:
            assert len(read(content).fitness) >= 2
            tables += 1
        except InputError as error:
            assert "\n" not in str(error)
    assert 100 < tables < len(samples) - 100


def test_unsorted_whole_numbers_that_can_be_read_in_one_way_only(tmp_path):
    (tmp_path / "peak.tsv").write_text("2\t0\n0\t1\n1\t0\n")
    assert list(read_table(tmp_path / "peak.tsv").fitness) == ["1", "0", "0"]
