import argparse
import json
from pathlib import Path
from typing import Any

from verify import progress
from verify.api.checking import check_file, files_to_check
from verify.errors import InputError, Rejected, Undecided

_STATUS = {"confirmed": 0, "undecided": 3, "error": 2, "rejected": 1}  # from the mildest to the worst


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="FILE_OR_FOLDER", help="certificates, or folders that hold them")
    parser.add_argument("--coq", action="store_true", help="also have Coq's kernel prove the claim")
    parser.add_argument("--export-coq", metavar="FOLDER", type=Path, help="write Coq files for others to compile")
    parser.add_argument("-q", "--quiet", action="store_true", help="print only failures and the count")
    parser.add_argument("--json", action="store_true", help="print the results as JSON, and nothing else")


def run(args: argparse.Namespace) -> int:
    paths = [path for source in args.paths for path in files_to_check(source, bool(args.coq or args.export_coq))]
    results = []
    confirmed: set[Path] = set()  # a sweep's table cites certificates, which need no second check
    for path in progress.track(paths, "checking", len(paths)) if args.quiet or args.json else paths:
        results.append(_check(path, args, confirmed))
        if not args.json:
            _show(results[-1], args.quiet)
    worst = max((result["status"] for result in results), key=list(_STATUS).index)
    if args.json:
        print(json.dumps({"status": worst, "files": results}, indent=2))
    elif len(results) > 1 or args.quiet:
        print(f"{sum(result['status'] == 'confirmed' for result in results)} of {len(results)} files confirmed")
    return _STATUS[worst]


def _check(path: Path, args: argparse.Namespace, confirmed: set[Path]) -> dict[str, Any]:
    statements: list[str] = []
    result = {"path": str(path), "status": "confirmed", "statements": statements}
    try:
        statements.extend(check_file(path, confirmed, args.coq, args.export_coq))
    except Rejected as reason:
        result.update(status="rejected", reason=str(reason), statements=[])
    except Undecided as reason:
        result.update(status="undecided", reason=str(reason))
    except InputError as reason:
        result.update(status="error", reason=str(reason))
    return result


def _show(result: dict[str, Any], quiet: bool) -> None:
    if result["statements"] and not quiet:
        print(f"{result['path']}: confirmed", *result["statements"], sep="\n  ", flush=True)
    if result["status"] != "confirmed":
        print(f"{result['path']}: {result['status'].upper()}: {result['reason']}", flush=True)
