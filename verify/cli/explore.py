import argparse
import json
import sys

import verify
from verify.api.conjectures import read_statement, require_folder
from verify.cli import options
from verify.conjectures.families import FAMILIES
from verify.conjectures.statements import STATEMENTS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    wordings = "; ".join(f"{name} ({statement.wording})" for name, statement in STATEMENTS.items())
    parser.add_argument("statement", metavar="STATEMENT", help=wordings)
    parser.add_argument("--cases", default="1000", help="how many cases to draw (default: 1000)")
    parser.add_argument("--seed", default="0", help="the same seed gives the same result (default: 0)")
    parser.add_argument("--families", help=f"some of {', '.join(FAMILIES)}, joined by commas (default: all that apply)")
    parser.add_argument("--shrink", default="3", metavar="COUNT", help="violations to shrink and keep (default: 3)")
    options.add_workers(parser)
    parser.add_argument("-o", "--output", metavar="FOLDER", help="write the counterexamples and a summary here")
    options.add_formats(parser, "the result", "each counterexample's claim")


def run(args: argparse.Namespace) -> int:
    if args.output is not None:
        require_folder(args.output, read_statement(args.statement).name)
    found = verify.explore(
        args.statement,
        cases=args.cases,
        seed=args.seed,
        families=args.families,
        shrink=args.shrink,
        jobs=args.jobs,
        scheduler=args.scheduler,
    )
    try:
        if args.output:
            found.save(args.output)
    except verify.InputError:
        print(found)
        raise
    if args.json:
        print(json.dumps(found.to_json(), indent=2))
    else:
        print(found.latex() if args.latex else found.describe(saved=bool(args.output)))
    if args.output:
        print(f"Results written to {args.output}", file=sys.stderr)
    return 0 if found.outcomes["held"] or found.outcomes["violated"] else 3
