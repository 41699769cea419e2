import argparse
import json
import os
import sys
from pathlib import Path

import verify
from verify.auditing.run import select
from verify.cli import CRASHED, options
from verify.report.audit import require_folder
from verify.report.terminal import table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "claims",
        nargs="*",
        metavar="CLAIM",
        help="an id such as eq-3.1, a pattern such as 'example-3.2*', or a place such as 'Lemma 3.10'",
    )
    parser.add_argument("--section", action="append", default=[], help="1, 2, 3, 4, A or figures")
    parser.add_argument("--list", action="store_true", help="list the claims without judging them")
    parser.add_argument("--coq", action="store_true", help="have Coq check the theorems that the claims cite")
    parser.add_argument("-o", "--output", metavar="FOLDER", help="write the reports, figures and certificates here")
    options.add_formats(parser, "the verdicts", "a table of the verdicts")


def run(args: argparse.Namespace) -> int:
    if args.list:
        listed = [{"id": claim.id, "where": claim.where} for claim in select(args.claims, args.section)]
        print(json.dumps({"claims": listed}, indent=2) if args.json else table(([*one.values()] for one in listed), ""))
        return 0
    if args.output:
        require_folder(Path(args.output))
    audit = verify.audit(args.claims, sections=args.section, coq=args.coq)
    print(json.dumps(audit.to_json(), indent=2) if args.json else audit.latex() if args.latex else audit)
    if args.output:
        audit.save(args.output)
        print(f"Reports written to {os.path.join(args.output, 'report.html')} and report.md", file=sys.stderr)
    if audit.errors:
        print(f"ckverify: error: {len(audit.errors)} of the checks crashed, and have no verdict", file=sys.stderr)
        return CRASHED
    return 3 if "undecided" in audit.counts else 0
