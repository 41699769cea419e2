"""A sweep on two cores against one, and reading long tables against plain parsers: python benchmarks/sweep.py"""

import csv
import random
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import openpyxl

from verify.reading.tables.table import read_table

SWEEP = ["sweep", "exp(-8*x**2)", "-N", "4000,8000,16000", "--mu", "0.01:2:0.01"]
TARGET = 1.7


def timed(function, *arguments, **options):
    start = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - start


def two_cores(scratch):
    """The whole command, with its start-up, tables and plots."""
    seconds, files = [], []
    for jobs in (1, 2):
        folder = scratch / str(jobs)
        command = [sys.executable, "-m", "verify", *SWEEP, "--jobs", str(jobs), "-o", folder]
        seconds.append(timed(subprocess.run, command, check=True, capture_output=True)[1])
        files.append({path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()})
    if files[0] != files[1]:
        raise SystemExit("one core and two wrote different files")
    resumed = timed(subprocess.run, command, check=True, capture_output=True)[1]
    print(
        "| sweep | one core, s | two cores, s | speed-up | target | rerun when complete, s |\n|---|---|---|---|---|---|"
    )
    request, (one, two) = " ".join(SWEEP[1:]), seconds
    print(f"| `{request}` | {one:.1f} | {two:.1f} | {one / two:.2f} | {TARGET} | {resumed:.1f} |")


def plain_csv(path):
    with open(path, newline="") as file:
        return [Fraction(row["fitness"]) for row in csv.DictReader(file)]


def plain_xlsx(path):
    rows = openpyxl.load_workbook(path, read_only=True).active.iter_rows(min_row=2, values_only=True)
    return [Fraction(repr(fitness)) for _, fitness in rows]


def plain_genotypes(path):
    with open(path, newline="") as file:
        fitness = {row["genotype"]: Fraction(row["fitness"]) for row in csv.DictReader(file)}
    return [fitness[genotype] for genotype in sorted(fitness)]


def write_csv(path, rows):
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def write_xlsx(path, rows):
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(path)
    return path


def compare(title, path, peer):
    (expected, theirs), (table, ours) = timed(peer, path), timed(read_table, path)
    values = table.fitness.fitness if peer is plain_genotypes else table.fitness
    if list(map(Fraction, values)) != expected:
        raise SystemExit(f"{peer.__name__} disagrees")
    print(f"| {title} | {peer.__name__} | {theirs:.1f} | {ours:.1f} | {ours / theirs:.2f} |")


def tables(scratch):
    chance = random.Random(1)
    print("\n| table | peer | peer, s | read_table, s | read_table / peer |\n|---|---|---|---|---|")
    rows = [("class", "fitness"), *((i, round(chance.random(), 12)) for i in range(10**6))]
    compare("10^6 classes, CSV", write_csv(scratch / "long.csv", rows), plain_csv)
    compare("10^6 classes, xlsx", write_xlsx(scratch / "long.xlsx", rows), plain_xlsx)
    for N in (16, 20):
        rows = [("genotype", "fitness"), *((f"{k:0{N}b}", round(chance.random(), 12)) for k in range(2**N))]
        compare(f"2^{N} genotypes, CSV", write_csv(scratch / "genotypes.csv", rows), plain_genotypes)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        two_cores(Path(name))
        tables(Path(name))
