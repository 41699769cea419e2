import argparse

import verify
from verify.cli import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_landscape(parser)
    parser.add_argument("-N", help="sequence length, with --mean-fitness; a whole list or a table implies it")
    parser.add_argument(
        "--mean-fitness",
        metavar="LEVEL",
        help="find the mu at which the mean fitness falls to this level. It is scaled, as the landscape is; "
        "with --unscaled, both are not",
    )
    options.add_backward(parser, "only 0, for one-way mutation at one N (default: the same as mu)")
    options.add_digits(parser)
    options.add_table_options(parser)
    options.add_output(parser)


def run(args: argparse.Namespace) -> int:
    certificate = verify.threshold(
        args.landscape,
        N=args.N,
        mean_fitness=args.mean_fitness,
        digits=args.digits,
        **options.backward(args),
        **options.table_options(args),
    )
    return options.deliver(certificate, args)
