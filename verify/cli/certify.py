import argparse

import verify
from verify.cli import options
from verify.report.terminal import describe_equilibrium


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_landscape(parser)
    parser.add_argument("-N", help="sequence length, such as 200, 1e12 or 10^100; a whole list or a table implies it")
    options.add_mu(parser, required=False)
    options.add_backward(parser)
    options.add_digits(parser)
    options.add_classes(parser)
    parser.add_argument(
        "--summaries", action="store_true", help="also prove the distance's mean and variance, and the mutation load"
    )
    parser.add_argument("--gap", action="store_true", help="also prove the spectral gap")
    parser.add_argument("--ancestors", action="store_true", help="also prove the ancestors' frequencies")
    parser.add_argument(
        "--genotypes", help="whose frequencies to prove: all, none, a number of the commonest, or a list"
    )
    options.add_table_options(parser)
    options.add_output(parser)
    parser.add_argument("--latex", action="store_true", help="print the result as a LaTeX sentence to quote")


def run(args: argparse.Namespace) -> int:
    certificate = verify.certify(
        args.landscape,
        N=args.N,
        mu=args.mu,
        digits=args.digits,
        classes=args.classes,
        summaries=args.summaries,
        gap=args.gap,
        ancestors=args.ancestors,
        genotypes=args.genotypes,
        **options.backward(args),
        **options.table_options(args),
    )
    if args.latex:
        from verify.report.latex import sentence

        return options.deliver(certificate, args, sentence)
    return options.deliver(certificate, args, describe_equilibrium)
