"""Check certificate files with nothing but Python: `python -m verify.checker FILE...`."""

import signal
import sys

from . import Rejected, confirm, read


def main(paths: list[str]) -> int:
    if not paths:
        print("usage: python -m verify.checker FILE...", file=sys.stderr)
        return 2
    status = 0
    for path in paths:
        try:
            print(f"{path}: confirmed", *confirm(read(path)), sep="\n  ")
        except Rejected as reason:
            print(f"{path}: REJECTED: {reason}")
            status = 1
        except OSError as error:
            print(f"{path}: cannot be read: {error.strerror}", file=sys.stderr)
            status = status or 2
        except MemoryError:
            print(f"{path}: UNDECIDED: the machine ran out of memory")
            status = status or 3
        except Exception as error:  # Python's own exit status would be 1, which means rejected
            print(f"{path}: the checker crashed, and has no verdict: {error!r}", file=sys.stderr)
            status = status or 4
    return status


if __name__ == "__main__":
    if hasattr(signal, "SIGPIPE"):  # a reader that stops early, as `head` does, says nothing about a file
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    sys.exit(main(sys.argv[1:]))
