import argparse

import verify
from verify.cli import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    b = parser.add_argument_group(
        "Approach B", "the central peak's series; with --mu it is solved for the mean fitness"
    )
    b.add_argument("-A", help="half the sequence length; leave it out to get b^(2k) as a formula in A")
    b.add_argument("-k", help="the index of b^(2k), or a range such as 0:10")
    a = parser.add_argument_group("Approach A")
    a.add_argument("-N", help="give the matrix C for this sequence length")
    a.add_argument("-u", help="also give the matrix F(u)")
    options.add_mu(parser, required=False)
    options.add_digits(parser)
    options.add_output(parser)


def run(args: argparse.Namespace) -> int:
    certificate = verify.series(args.A, args.k, mu=args.mu, digits=args.digits, N=args.N, u=args.u)
    return options.deliver(certificate, args)
