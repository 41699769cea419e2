"""Options and output that several commands share. The public functions read the values."""

import argparse
import sys
from dataclasses import fields
from typing import Any

from verify.api.results import Result
from verify.certificate.document import require_replaceable
from verify.errors import InputError
from verify.model.request import Request
from verify.reading.options import Options
from verify.report.paths import require_writable
from verify.report.terminal import noted

_FOR_EVERY_N = (
    "scaled fitness r_i: single-peak, central-peak, additive, alternating, geometric:Q, ramp:K; "
    "a list with a repeating tail, such as 1,2,0... or '2,(0,0,1)...'; a formula in i, N and x = i/N; "
    "or a certificate (.json), for its landscape"
)
_AT_ONE_N = (
    ". Also a whole list such as 1,0.5,0, or a table by class or by genotype (.csv, .tsv, .txt or .xlsx). "
    "A value may be lethal or -inf, or uncertain: 1±0.01 or 1+-0.01"
)


def add_landscape(parser: argparse.ArgumentParser, at_one_N: bool = True) -> None:
    parser.add_argument("landscape", metavar="LANDSCAPE", help=_FOR_EVERY_N + _AT_ONE_N * at_one_N)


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


def add_classes(parser: argparse.ArgumentParser, at_one_N: bool = True) -> None:
    more = "; all; or bulk, those that hold all but 10^-6 of the population. On genotypes, distances from the fittest"
    parser.add_argument(
        "--classes", help="classes whose frequencies to prove, such as 0:10 or 0,5,20:22; none" + more * at_one_N
    )


def add_claims(parser: argparse.ArgumentParser) -> None:
    add_digits(parser)
    add_classes(parser)
    add = parser.add_argument
    add("--summaries", action="store_true", help="also prove the distance's mean and variance, and the mutation load")
    add("--gap", action="store_true", help="also prove the spectral gap, the rate at which the classes settle")
    add("--ancestors", action="store_true", help="also prove the ancestors' frequencies by class")
    add(
        "--genotypes",
        help="for a table by genotype, whose frequencies to prove: all, none, a number of the commonest, or a list "
        "such as 0010,0110 (default: 10)",
    )


def keywords(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords that `certify` and `sweep` share."""
    return {claim.name: getattr(args, claim.name) for claim in fields(Request)} | backward(args) | table_options(args)


def add_table_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the model, and how its landscape is read").add_argument
    add(
        "--model",
        choices=["crow-kimura", "eigen"],
        help="eigen: fitness is offspring per generation, and --mu one site's error probability",
    )
    add("--unscaled", action="store_true", help="the landscape gives m_i, to be divided by N")
    add("--encoding", help="a table's text encoding, such as cp1252, if it cannot be detected")
    add("--sheet", help="the sheet of a workbook that holds the table")
    add("--class-column", metavar="NAME", help="the table's column of classes, if its name does not tell")
    add("--fitness-column", metavar="NAME", help="likewise, its column of fitness values")
    add("--error-column", metavar="NAME", help="a column of errors: each fitness is then value ± error")
    add("--replicates", choices=["mean", "range"], help="how to read several rows for one class or genotype")
    add("--missing", choices=["lethal"], help="genotypes without a row or a value die at once")


def table_options(args: argparse.Namespace) -> dict[str, Any]:
    return {option.name: getattr(args, option.name) for option in fields(Options)}


def add_workers(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument("-j", "--jobs", type=int, help="local processes (default: one for each core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="use a Dask cluster, such as tcp://HOST:8786")


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", type=_output_file, help="write the certificate here")
    add_formats(parser, "the certificate", "the claim")


def add_formats(parser: argparse.ArgumentParser, in_json: str, in_latex: str) -> None:
    parser.add_argument("--json", action="store_true", help=f"print {in_json} as JSON, and nothing else")
    parser.add_argument("--latex", action="store_true", help=f"print {in_latex} as LaTeX to quote, and nothing else")


def _output_file(path: str) -> str:
    """Fail before the work, not after it."""
    if path == "-":
        raise argparse.ArgumentTypeError("--json prints the certificate on standard output")
    try:
        require_writable(path)
        require_replaceable(path)
    except InputError as reason:
        raise argparse.ArgumentTypeError(str(reason)) from None
    return path


def tell(notes: tuple[str, ...]) -> None:
    """Where standard output has no room for them."""
    sys.stderr.writelines(f"{line}\n" for line in noted(notes))


def deliver(result: Result, args: argparse.Namespace, abridge: bool = False) -> int:
    """Save and print a result as `add_output`'s options ask. A failed save still prints all of it."""
    try:
        if args.output:
            result.save(args.output)
    except InputError:
        print(result)
        raise
    if args.json or args.latex:
        sys.stdout.write(result.dumps() if args.json else result.latex() + "\n")
        tell(result.notes)
    else:
        print(result._text(abridge=abridge or bool(args.output)))
    if args.output and not args.json:
        print(f"Certificate written to {args.output}", file=sys.stderr)
    return 0
