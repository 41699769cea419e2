"""Options and output that several commands share. Values stay text: the public functions read them."""

import argparse
import os
import sys
from collections.abc import Callable
from dataclasses import fields
from typing import Any

from verify.certificate.document import require_replaceable
from verify.certificate.gate import Kind
from verify.errors import InputError
from verify.reading.options import Options


def add_landscape(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "landscape",
        metavar="LANDSCAPE",
        help="scaled fitness r_i: single-peak, central-peak, additive, alternating, geometric:Q, ramp:K; "
        "a list such as 1,2,0... or '2,(0,0,1)...' or 1,0.5,0; a formula in i, N and x = i/N; or a table file",
    )


def add_mu(parser: argparse.ArgumentParser, required: bool = True) -> None:
    parser.add_argument("--mu", required=required, help="mutation rate, read exactly: 0.5, 1/2 or 5e-1")


def add_backward(
    parser: argparse.ArgumentParser, meaning: str = "backward mutation rate (default: the same as --mu)"
) -> None:
    parser.add_argument("--mu-back", help=meaning)
    parser.add_argument(
        "--alphabet", metavar="K", help="K letters at each site, so that the backward rate is mu/(K - 1)"
    )


def backward(args: argparse.Namespace) -> dict[str, Any]:
    return {"mu_back": args.mu_back, "alphabet": args.alphabet}


def add_digits(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--digits", default="30", help="significant digits (default: 30)")


def add_classes(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--classes", help="classes whose frequencies to prove, such as 0:10 or 0,5,20:22, or none")


def add_table_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--unscaled", action="store_true", help="the landscape gives m_i, to be divided by N")
    parser.add_argument("--encoding", help="a table's text encoding, such as cp1252, if it cannot be detected")
    parser.add_argument("--sheet", help="the sheet of a workbook that holds the table")
    parser.add_argument(
        "--class-column", metavar="NAME", help="the table's column of classes, if its name does not tell"
    )
    parser.add_argument("--fitness-column", metavar="NAME", help="likewise, its column of fitness values")
    parser.add_argument("--error-column", metavar="NAME", help="a column of errors: each fitness is then value ± error")
    parser.add_argument(
        "--replicates", choices=["mean", "range"], help="how to read several rows for one class or genotype"
    )
    parser.add_argument("--missing", choices=["lethal"], help="genotypes without a row or a value die at once")
    parser.add_argument(
        "--model",
        choices=["crow-kimura", "eigen"],
        help="eigen: fitness is offspring per generation, and --mu one site's error probability",
    )


def table_options(args: argparse.Namespace) -> dict[str, Any]:
    return {option.name: getattr(args, option.name) for option in fields(Options)}


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", type=_output_file, help="write the certificate here")
    parser.add_argument("--json", action="store_true", help="print the certificate as JSON, and nothing else")


def _output_file(path: str) -> str:
    """Fail before the work, not after it."""
    if path == "-":
        raise argparse.ArgumentTypeError("--json prints the certificate on standard output")
    if not os.path.basename(path) or os.path.isdir(path):
        raise argparse.ArgumentTypeError(f"{path!r} is a folder, and a certificate needs a file name")
    try:
        require_replaceable(path)
    except InputError as reason:
        raise argparse.ArgumentTypeError(str(reason)) from None
    return path


def deliver(certificate: Kind, args: argparse.Namespace, describe: Callable[[Kind], str]) -> int:
    """Save and print a certificate as `add_output`'s options ask. A failed save still prints the result."""
    try:
        if args.output:
            certificate.save(args.output)
    except InputError:
        print(describe(certificate))
        raise
    sys.stdout.write(certificate.dumps() if args.json else describe(certificate) + "\n")
    if args.output and not args.json:
        print(f"Certificate written to {args.output}", file=sys.stderr)
    return 0
