"""Seeded random requests to `certify`: python benchmarks/random_requests.py [COUNT [SEED [CAP]]]

Each is stopped after CAP seconds of processor time. The exit status is 1 after a crash or a refused proof.
"""

import random
import signal
import sys
import time
from collections import Counter

import verify

FORMULAS = [
    "exp(-{k}*x^2)",
    "(1 - 2*x)^2*{c}",
    "{c}*x*(1 - x)",
    "1 - {k}*x + {c}*x^3",
    "1/(1 + {k}*x)",
    "{c}*sqrt(1 - x)",
    "log(1 + {k}*x)*{c}",
    "max(0, 1 - {k}*x)",
    "{c}*abs(x - 0.3)",
    "1 - {c}*abs(x - 0.3)",
    "{c} if x <= 0.1 else 0",
    "exp(-{k}0*(x - 0.2)^2) + {c}*exp(-{k}0*(x - 0.7)^2)",
    "1/(1 + i)",
    "{c}*exp(-i/{k})",
    "{c} if i == {k} else 1 - x",
    "{c}*(-1)^i - x",
]
LENGTHS = ["50", "1500", "4e4", "1e6", "3e9", "1e12", "1e30", "1e100"]


class Stopped(BaseException):
    pass


def stop(*_):
    raise Stopped


def draw_request(draw):
    def values(least, most):
        return ",".join(
            draw.choice(["0", "1", "0.5", "0.9", "2", "-1", "1/3"]) for _ in range(draw.randint(least, most))
        )

    k, c = draw.randint(1, 9), draw.choice(["0.5", "1", "2"])
    names = ["single-peak", "central-peak", "additive", "alternating", f"geometric:0.{k}", f"ramp:{k}0"]
    lists = [f"{values(1, 4)},0...", f"{values(2, 4)}...", f"{values(1, 3)},({values(2, 5)})..."]
    landscape = draw.choice(draw.choice([names, lists, [formula.format(k=k, c=c) for formula in FORMULAS]]))
    options = {"mu": draw.choice(["0.01", "0.3", "0.5", "1", "1.5", "2", "7"]), "digits": draw.choice([5, 15, 30])}
    options |= draw.choice([{}, {}, {}, {"mu_back": "0.2"}])
    options |= draw.choice([{}, {}, {}, {"classes": ()}, {"classes": "0:3"}, {"summaries": True}])
    return landscape, draw.choice(LENGTHS), options


def main(count=3000, seed=1, cap=2):
    signal.signal(signal.SIGPROF, stop)
    draw, outcomes = random.Random(seed), Counter()
    for _ in range(count):
        landscape, N, options = draw_request(draw)
        start, note = time.process_time(), ""
        try:
            signal.setitimer(signal.ITIMER_PROF, cap)
            verify.certify(landscape, N, **options)
            outcome = "proved"
        except Stopped:
            outcome = "stopped"
        except verify.Undecided as reason:
            outcome, note = "refused" if "checker cannot" in str(reason) else "undecided", str(reason)
        except verify.InputError:
            outcome = "bad input"
        except Exception as error:
            outcome, note = "crashed", repr(error)
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
        outcomes[outcome] += 1
        if outcome not in ("proved", "undecided", "bad input"):
            print(
                f"{outcome} after {time.process_time() - start:.1f} s: {landscape}, {N}, {options} {note}", flush=True
            )
    print(dict(outcomes))
    return bool(outcomes["crashed"] or outcomes["refused"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
