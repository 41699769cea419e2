import argparse

import verify
from verify.cli import options
from verify.report.limit import describe_limit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_landscape(parser)
    options.add_mu(parser)
    options.add_backward(parser)
    options.add_digits(parser)
    options.add_classes(parser)
    options.add_output(parser)


def run(args: argparse.Namespace) -> int:
    certificate = verify.limit(
        args.landscape, args.mu, digits=args.digits, classes=args.classes, **options.backward(args)
    )
    return options.deliver(certificate, args, describe_limit)
