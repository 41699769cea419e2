import argparse

import verify
from verify.cli import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_landscape(parser, at_one_N=False)
    options.add_mu(parser)
    options.add_backward(parser)
    options.add_digits(parser)
    options.add_classes(parser, at_one_N=False)
    options.add_output(parser)


def run(args: argparse.Namespace) -> int:
    certificate = verify.limit(
        args.landscape, args.mu, digits=args.digits, classes=args.classes, **options.backward(args)
    )
    return options.deliver(certificate, args)
