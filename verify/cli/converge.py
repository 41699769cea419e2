import argparse

import verify
from verify.asymptotic.ladder import ladder
from verify.cli import options
from verify.report.converge import describe_ladder, plot_converge, plotted_classes
from verify.report.paths import require_distinct, require_writable
from verify.report.plotting import plot_format, save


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
        plot_format(args.plot)
        require_writable(args.plot)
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
            save(plot_converge(band, rungs, band._given), args.plot)
    return status
