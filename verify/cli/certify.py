import argparse
import sys

import verify
from verify.api.finite import Unwritten
from verify.cli import options
from verify.report.paths import require_distinct


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_landscape(parser)
    parser.add_argument("-N", help="sequence length, such as 200, 1e12 or 10^100; a whole list or a table implies it")
    parser.add_argument("--mu", help="mutation rate, read exactly: 0.5, 1/2 or 5e-1; it may be 0, or a range: 0.5+-0.1")
    options.add_backward(parser, "backward mutation rate; 0 for one-way mutation (default: the same as --mu)")
    options.add_claims(parser)
    options.add_table_options(parser)
    options.add_output(parser)
    parser.add_argument("--plot", metavar="FILE", help="draw the distribution and the landscape (.png, .svg or .pdf)")
    parser.add_argument(
        "--csv",
        metavar="FILE",
        help="write every bound as a table. With --plot or --csv, the default classes are all of them up to N = 100, "
        "and then the bulk",
    )


def run(args: argparse.Namespace) -> int:
    require_distinct({"-o": args.output, "--plot": args.plot, "--csv": args.csv})
    try:
        asked = options.keywords(args)
        certificate = verify.certify(args.landscape, args.N, args.mu, plot=args.plot, csv=args.csv, **asked)
    except Unwritten as failure:
        if failure.result:
            options.deliver(failure.result, args)
        raise
    # Classes that were chosen for the picture alone need not all be printed.
    options.deliver(certificate, args, abridge=bool(args.csv or (args.plot and args.classes is None)))
    for what, path in ("Table", args.csv), ("Plot", args.plot):
        if path and not args.json:
            print(f"{what} written to {path}", file=sys.stderr)
    return 0
