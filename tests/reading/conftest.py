import io
import random

import openpyxl
import pytest

from verify.reading.models import read
from verify.reading.options import Options


@pytest.fixture(scope="session")
def reading(tmp_path_factory):
    """`read`, with all keywords in one list. Text with a line break, bytes and lists of rows become a file."""
    path = tmp_path_factory.mktemp("landscapes") / "fitness.csv"

    def run(landscape, mu="0.01", N=None, **keywords):
        if isinstance(landscape, list) and isinstance(landscape[0], list):
            book, content = openpyxl.Workbook(), io.BytesIO()
            for row in landscape:
                book.active.append(row)
            book.save(content)
            landscape = content.getvalue()
        if isinstance(landscape, bytes) or (isinstance(landscape, str) and "\n" in landscape):
            path.write_bytes(landscape.encode() if isinstance(landscape, str) else landscape)
            landscape = path
        rates = {name: keywords.pop(name, None) for name in ("mu_back", "alphabet", "forward", "backward")}
        return read(landscape, N, mu, Options(**keywords), **rates)

    return run


@pytest.fixture
def damage():
    """Seeded slips in a text."""
    chance = random.Random(14)
    pieces = [
        "",
        *"\n\r\t \",;.#/%-+eE019A*'=±Δ\0",
        "+-",
        "lethal",
        "NA",
        "E+12",
        "fitness",
        "genotype",
        "class",
        "\n\n",
    ]

    def run(text):
        for _ in range(chance.randint(0, 3)):
            at = chance.randrange(len(text) + 1)
            text = text[:at] + chance.choice(pieces) + text[at + chance.randint(0, 3) :]
        return text.encode()

    return run
