"""Coq's time to check a certificate, beside the Python checker's: python benchmarks/coq.py

The cache starts empty, so each first check also compiles the part of the library that no earlier row needed.
"""

import random
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

import verify
from verify import checker
from verify.coq import library, prove

_DRAW = random.Random(0)
TABLE = {f"{i:09b}": _DRAW.randrange(1, 10**6) / 10**6 for i in range(2**9)}

CASES = {
    "certify central-peak -N 1e12 --mu 1": lambda: verify.certify("central-peak", "1e12", 1),
    "certify 2,(0,0,1)... -N 1e12 --mu 1.5": lambda: verify.certify("2,(0,0,1)...", "1e12", 1.5),
    "certify single-peak -N 1e6 --mu 2": lambda: verify.certify("single-peak", "1e6", 2),
    "certify additive -N 1e6 --mu 1/3": lambda: verify.certify("additive", "1e6", "1/3"),
    "certify (2^9 random genotypes) --mu 0.3": lambda: verify.certify(TABLE, mu=0.3),
    "certify (the same) --model eigen --mu 0.03": lambda: verify.certify(TABLE, mu=0.03, model="eigen"),
    "certify 2-x**2 --model eigen -N 100 --mu 0.01": lambda: verify.certify("2-x**2", 100, 0.01, model="eigen"),
    "limit 1,(0,0,9/10)... --mu 0.43": lambda: verify.limit("1,(0,0,9/10)...", 0.43),
    "converge central-peak --mu 1 --from-N 1000": lambda: verify.converge("central-peak", 1, from_N=1000),
    "series -A 50 -k 3": lambda: verify.series(50, 3),
    "conjecture 1,2,0... --mu 1/2": lambda: verify.conjecture("1,2,0...", "1/2"),
}


def seconds(function, argument):
    start = time.perf_counter()
    function(argument)
    return time.perf_counter() - start


def main():
    print("| request | Python, s | Coq at first, s | Coq, s | Coq / Python |\n|---|---|---|---|---|")
    for request, certificate in CASES.items():
        document = certificate().to_json()
        python, first, coq = (seconds(check, document) for check in (checker.confirm, prove, prove))
        print(f"| `{request}` | {python:.4f} | {first:.0f} | {coq:.1f} | {coq / python:,.0f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as empty, patch.object(library, "cache_folder", lambda: Path(empty)):
        main()
