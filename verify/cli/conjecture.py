import argparse
from contextlib import ExitStack
from functools import partial

import verify
from verify.cli import options
from verify.report.paths import require_distinct
from verify.report.plots.conjecture import plot_decay, plot_gap
from verify.report.plots.figures import require_picture, saved


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_landscape(parser, at_one_N=False)
    options.add_mu(parser)
    options.add_backward(parser)
    options.add_digits(parser)
    parser.add_argument(
        "--lengths", help="the ladder's N, such as 100,1e6, or none (default: 10 to 10^12, where cheap)"
    )
    parser.add_argument("--plot", metavar="FILE", help="draw the decay of the earlier classes (.png, .svg or .pdf)")
    parser.add_argument("--plot-gap", metavar="FILE", help="draw the true limit and the prediction near the thresholds")
    options.add_output(parser)


def run(args: argparse.Namespace) -> int:
    plots = [(draw, path) for draw, path in ((plot_decay, args.plot), (plot_gap, args.plot_gap)) if path is not None]
    for _, path in plots:
        require_picture(path)
    require_distinct({"-o": args.output, "--plot": args.plot, "--plot-gap": args.plot_gap})
    found = verify.conjecture(
        args.landscape, args.mu, digits=args.digits, lengths=args.lengths, **options.backward(args)
    )
    options.deliver(found, args)
    with ExitStack() as drawing:  # a plot that does not apply must not lose the other
        for draw, path in plots:
            drawing.callback(saved, partial(draw, found, found._given), [path])
    return 3 if "undecided" in (found.remark_3_4["verdict"], found.lemma_3_10["verdict"]) else 0
