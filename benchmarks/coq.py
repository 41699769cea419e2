"""Coq's time to check a certificate, beside the Python checker's: python benchmarks/coq.py"""

import tempfile
import time
from pathlib import Path
from unittest.mock import patch

import verify
from verify import checker
from verify.coq import library, prove

CASES = [
    ("central-peak", "200", "1", None),
    ("central-peak", "1e12", "1", None),
    ("single-peak", "200", "2", None),
    ("2,(0,0,1)...", "1e12", "1.5", None),
    ("additive", "1e6", "1/3", ()),
]


def seconds(function, argument):
    start = time.perf_counter()
    function(argument)
    return time.perf_counter() - start


def main():
    print(f"Compiling the checker into an empty cache: {seconds(library.build, ['Checker']):.0f} s\n")
    print("| landscape | N | μ | window | Python, s | Coq, s | Coq / Python |\n|---|---|---|---|---|---|---|")
    for landscape, N, mu, classes in CASES:
        document = verify.certify(landscape, N, mu, classes=classes).to_json()
        window = document["witness"]["window"]
        width = int(window["last"]) - int(window["first"]) + 1
        python, coq = seconds(checker.confirm, document), seconds(prove, document)
        print(f"| `{landscape}` | {N} | {mu} | {width:,} | {python:.4f} | {coq:.1f} | {coq / python:.0f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as empty, patch.object(library, "cache_folder", lambda: Path(empty)):
        main()
