import argparse
import json
import sys

import verify
from verify.api.sweeps import CSV_HEADERS
from verify.cli import options
from verify.report.paths import require_distinct, require_table
from verify.report.plots.figures import require_picture
from verify.report.sweep import describe_sweep


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_landscape(parser)
    parser.add_argument(
        "-N", help="sequence lengths, such as 50,100,200 or 10:1e6:x10; a whole list or a table implies one"
    )
    parser.add_argument("--mu", help="mutation rates, such as 0.1,1/3 or 0.05:2:0.05 (FIRST:LAST:STEP)")
    options.add_backward(parser, "one backward mutation rate for all points (default: the point's mu)")
    options.add_claims(parser)
    options.add_table_options(parser)
    parser.add_argument("-o", "--output", metavar="FOLDER", help="write certificates, tables and plots here, or resume")
    parser.add_argument("--no-plot", action="store_true", help="write no plots to that folder")
    parser.add_argument("--plot", metavar="FILE", action="append", default=[], help="plot to a .png, .svg or .pdf file")
    parser.add_argument("--csv", metavar="FILE", help="write the table of all bounds to this file")
    formats = parser.add_mutually_exclusive_group()
    formats.add_argument("--json", action="store_true", help="print every point's claim as JSON, and nothing else")
    formats.add_argument("--latex", action="store_true", help="print the results as a LaTeX table")
    options.add_workers(parser)


def run(args: argparse.Namespace) -> int:
    for path in args.plot:
        require_distinct({"--plot": path, "--csv": args.csv})
        require_picture(path)
    if args.csv is not None:
        require_table(args.csv, *CSV_HEADERS)
    asked = options.keywords(args) | {"jobs": args.jobs, "scheduler": args.scheduler}
    try:
        sweep = verify.sweep(args.landscape, args.N, args.mu, output=args.output, plot=not args.no_plot, **asked)
    except KeyboardInterrupt:
        if args.output:
            print(f"Finished points are kept in {args.output}; the same command resumes.", file=sys.stderr)
        raise
    if args.json or args.latex:
        print(json.dumps(sweep.to_json(), indent=2) if args.json else sweep.latex())
        options.tell(sweep.notes)
    else:  # frequencies that were asked for must show somewhere
        kept = bool(args.output or args.csv)
        print(describe_sweep(sweep, abridge=kept, frequencies=not kept))
    if args.csv:
        print(f"Table written to {sweep.to_csv(args.csv)}", file=sys.stderr)
    if args.plot and sweep.certificates:
        sweep.plot(*args.plot)
    if args.output:
        reused = f"; {sweep.reused:,} of its certificates were already there" if sweep.reused else ""
        print(f"Sweep written to {args.output}{reused}", file=sys.stderr)
    return 3 if sweep.undecided else 0
