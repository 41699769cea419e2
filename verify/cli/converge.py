import argparse

import verify
from verify.asymptotic.ladder import ladder
from verify.cli import options
from verify.report.converge import describe_converge, describe_ladder, plot_converge, plotted_classes
from verify.report.plotting import plot_format


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_landscape(parser)
    options.add_mu(parser)
    options.add_backward(parser)
    parser.add_argument("--from-N", required=True, metavar="N0", help="the least sequence length that the proof covers")
    options.add_classes(parser)
    parser.add_argument("--table", action="store_true", help="also certify single lengths, and list them by the band")
    parser.add_argument("--plot", metavar="FILE", help="draw those lengths inside the band (.png, .svg or .pdf)")
    options.add_output(parser)


def run(args: argparse.Namespace) -> int:
    if args.plot is not None:
        plot_format(args.plot)
    if args.table and args.json:
        raise verify.InputError("--json prints the certificate alone, so it does not go with --table")
    band = verify.converge(args.landscape, args.mu, args.from_N, classes=args.classes, **options.backward(args))
    # The band comes first, so that a single length that stays undecided does not lose it.
    status = options.deliver(band, args, describe_converge)
    if args.table or args.plot:
        rungs = ladder(band, plotted_classes(band))
        if not args.json:
            print(describe_ladder(band, rungs))
        if args.plot:
            plot_converge(band, rungs, args.plot)
    return status
