"""The tidy table `sweep.csv`: its rows, and the check that they say only what the certificates prove.

Like the checker, this needs the standard library alone.
"""

import csv
import hashlib
import json
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from itertools import groupby
from pathlib import Path
from typing import Any

from verify import checker
from verify.checker.reading import Rejected, brief, rational, require

TABLE = "sweep.csv"
SETTINGS = "sweep.settings"  # JSON, but `check` takes every *.json for a certificate
COLUMNS = ("N", "mu", "mu_back", "quantity", "class", "lower", "upper", "certificate")
QUANTITIES = ("mean_fitness", "mean_distance", "distance_variance", "mutation_load")
_CERTIFICATE = re.compile(r"points/[\w.+-]{1,200}\.json", re.ASCII)


def table_rows(model: dict[str, Any], claim: Mapping[str, Any], name: str) -> Iterator[tuple[str, ...]]:
    """One row for each bound of the certificate in the file `name`, spelled as it is there."""
    point = model["N"], model["mu"], model["mu_back"]
    for quantity in QUANTITIES:
        if quantity in claim:
            yield *point, quantity, "", claim[quantity]["lower"], claim[quantity]["upper"], name
    for entry in claim["frequencies"]:
        yield *point, "frequency", entry["class"], entry["lower"], entry["upper"], name


def confirm_sweep(folder: Path, confirmed: Collection[Path] = ()) -> str:
    """Confirm every row of a folder's table, and every certificate that it cites and that is not in `confirmed`."""
    rows, divisor = 0, _divisor(folder)
    landscapes: dict[str, bytes] = {}
    seen: set[str] = set()
    for name, group in groupby(_read_rows(folder / TABLE), key=lambda numbered: numbered[1][-1]):
        document = _cited(folder, name, name in seen or folder / name in confirmed)
        seen.add(name)
        model = document["model"]
        landscape = hashlib.sha256(json.dumps(model["landscape"], sort_keys=True).encode()).digest()
        same = landscapes.setdefault(model["N"], landscape) == landscape
        require(same, f"{name} is about another landscape than the other certificates for its N")
        mu, mu_back = (rational(model[rate], rate) for rate in ("mu", "mu_back"))
        require(not divisor or mu_back * divisor == mu, f"{name} lacks mu_back = mu/{divisor}, which {SETTINGS} gives")
        proved = set(table_rows(model, document["claim"], name))
        for number, row in group:
            require(row in proved, f"row {number} is not what {name} claims")
            rows += 1
    if not rows:
        return "the table has no rows, so it claims nothing"
    which = "one landscape" if len(set(landscapes.values())) == 1 else "a landscape that differs with N"
    which += f", with mu_back = mu/{divisor}" * bool(divisor)
    return f"all {rows:,} rows repeat claims of {len(seen):,} confirmed certificates, for {which}"


def _divisor(folder: Path) -> int | None:
    """mu/mu_back, if the sweep was asked to hold that ratio. Damaged settings claim nothing."""
    with suppress(OSError, Rejected, LookupError, TypeError):
        if ratio := re.fullmatch(r"mu/([1-9][0-9]{0,100})", checker.read(folder / SETTINGS)["mu_back"]):
            return int(ratio[1])
    return None


def _read_rows(path: Path) -> Iterator[tuple[int, tuple[str, ...]]]:
    try:
        with open(path, encoding="utf-8-sig", newline="") as file:
            reader = csv.reader(file, strict=True)
            require(tuple(next(reader, ())) == COLUMNS, f"the header must be {','.join(COLUMNS)}")
            for row in filter(None, reader):
                require(len(row) == len(COLUMNS), f"row {reader.line_num} must have {len(COLUMNS)} cells")
                yield reader.line_num, tuple(row)
    except (OSError, UnicodeError, csv.Error) as error:
        raise Rejected(f"the table cannot be read: {error}") from None


def _cited(folder: Path, name: str, confirmed: bool) -> Any:
    require(bool(_CERTIFICATE.fullmatch(name)), f"the table cites {brief(name)}, which is no certificate in points/")
    require((folder / name).is_file(), f"the certificate {name} is missing")
    try:
        document = checker.read(folder / name)
        if not confirmed:
            checker.confirm(document)
    except (Rejected, OSError) as reason:
        raise Rejected(f"{name}: {reason}") from None
    require(document["kind"] == "equilibrium" and "mu" in document["model"], f"{name} is no point of a sweep")
    return document
