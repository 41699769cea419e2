import argparse

import verify
from verify.asymptotic.ladder import ladder
from verify.cli import options
from verify.report.converge import describe_ladder
from verify.report.paths import require_distinct
from verify.report.plots.converge import plot_converge, plotted_classes
from verify.report.plots.figures import require_picture, saved


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_landscape(parser, at_one_N=False)
    options.add_mu(parser)
    options.add_backward(parser)
    parser.add_argument("--from-N", required=True, metavar="N0", help="the least sequence length that the proof covers")
    options.add_classes(parser, at_one_N=False)
    parser.add_argument("--table", action="store_true", help="also certify single lengths, and list them by the band")
    parser.add_argument("--plot", metavar="FILE", help="draw those lengths inside the band (.png, .svg or .pdf)")
    options.add_output(parser)


def run(args: argparse.Namespace) -> int:
    if args.plot is not None:
        require_picture(args.plot)
        require_distinct({"-o": args.output, "--plot": args.plot})
    if args.table and (args.json or args.latex):
        raise verify.InputError(
            "--json and --latex print the certificate's claim alone, so they do not go with --table"
        )
    band = verify.converge(args.landscape, args.mu, args.from_N, classes=args.classes, **options.backward(args))
    # The band comes first, so that a single length that stays undecided does not lose it.
    status = options.deliver(band, args)
    if args.table or args.plot:
        rungs = ladder(band, plotted_classes(band))
        if not (args.json or args.latex):
            print(describe_ladder(band, rungs))
        if args.plot:
            saved(lambda: plot_converge(band, rungs, band._given), [args.plot])
    return status
