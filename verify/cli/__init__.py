"""The `ckverify` command. Each subcommand is a module with `add_arguments(parser)` and `run(args)`."""

import argparse
import io
import json
import os
import re
import sys
import traceback
from collections.abc import Sequence
from contextlib import redirect_stdout
from importlib import import_module
from typing import Any, NoReturn

from verify import __version__, progress
from verify.errors import InputError, Rejected, Undecided
from verify.report.console import LEGIBLE

COMMANDS = {
    "certify": "enclose the equilibrium's mean fitness and frequencies at one sequence length N",
    "check": "confirm certificates with the independent checker, and optionally with Coq",
    "series": "evaluate the coefficients and the series of the paper's appendix exactly",
    "limit": "give the true limit as N grows, with the error threshold and the phase",
    "threshold": "give the error threshold as N grows, or the mutation rate at which the mean fitness falls to a level",
    "converge": "prove enclosures that hold for every N from some length on",
    "conjecture": "settle Remark 3.4 and Lemma 3.10's prediction for one landscape",
    "explore": "search families of landscapes for counterexamples to a statement",
    "audit": "give a verdict on every checkable statement of the paper",
    "sweep": "certify a grid of mutation rates and sequence lengths",
}
CRASHED = 4
_EXIT_STATUS = (
    "Exit status: 0 answered, 1 a certificate was rejected, 2 bad input, 3 undecided within the limits, 4 crashed."
)
# Whatever follows one dash, but for a word, which is rather a mistyped option.
_NEGATIVE = re.compile(r"-(?!-)(?:(?i:x|i|inf|infinity)$|(?![A-Za-z]\w*$))")
_AFTER_N = re.compile(r"-N\s*(?:[-*/^<>!]|==|\+(?![\d.,:e^]+$)|\s(?:if|and|or)\b)")  # -N10 and -N=10 give a length


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def _parse_optional(self, argument: str) -> Any:
        """Landscapes and classes such as -1,0... or -inf,0 or -N*x or -3:3 are values, not options."""
        is_value = (
            _AFTER_N if argument[:2] == "-N" else _NEGATIVE if argument[:2] not in self._option_string_actions else None
        )
        return None if is_value and is_value.match(argument) else super()._parse_optional(argument)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:  # closed by the shell
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=LEGIBLE)  # a legacy console has no λ
    try:
        status = _run(arguments)
        sys.stdout.flush()
        return status
    except Rejected as reason:
        return _fail(arguments, "rejected", str(reason), 1)
    except InputError as reason:
        return _fail(arguments, "error", str(reason), 2)
    except Undecided as reason:
        return _fail(arguments, "undecided", str(reason), 3)
    except (MemoryError, RecursionError):
        return _fail(arguments, "undecided", "the machine ran out of memory", 3)
    except KeyboardInterrupt:
        return _fail(arguments, "interrupted", "stopped at your request", 130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails again
        return 141
    except OSError as error:
        return _fail(arguments, "error", str(error), 2)
    except Exception as error:  # Python's own exit status would be 1, which means rejected
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{os.path.basename(place.filename)}, line {place.lineno}"
        return _fail(arguments, "crashed", f"{error!r} in {where}. Please report this; nothing was decided", CRASHED)


def _run(arguments: list[str]) -> int:
    parser = _Parser(
        prog="ckverify",
        description="Prove numerical statements about the Crow-Kimura quasispecies model.",
        epilog=_EXIT_STATUS,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        subparser = commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", epilog=_EXIT_STATUS
        )
        if arguments[:1] == [name]:  # load the chosen command alone
            command = import_module(f"verify.cli.{name}")
            command.add_arguments(subparser)
            subparser.set_defaults(run=command.run)
    if not arguments:
        parser.print_help(sys.stderr)
        return 2
    args = parser.parse_args(arguments)
    # JSON is held back until the command has succeeded, so that a late failure is the only document.
    held = io.StringIO()
    with progress.showing(), redirect_stdout(held if args.json else sys.stdout):
        status = int(args.run(args))
    sys.stdout.write(held.getvalue())
    return status


def _fail(arguments: list[str], outcome: str, reason: str, status: int) -> int:
    print(f"ckverify: {outcome}: {reason}", file=sys.stderr)
    if "--json" in arguments:
        print(json.dumps({"status": outcome, "reason": reason}))
    return status
