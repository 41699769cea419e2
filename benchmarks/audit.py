"""The whole audit, with its reports and figures, beside loading SymPy: python benchmarks/audit.py"""

import subprocess
import sys
import tempfile
import time


def seconds(*arguments):
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    peer = min(seconds("-c", "import sympy") for _ in range(3))
    print("| command | seconds | times `import sympy` |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, options in (("audit", []), ("audit -o FOLDER", ["-o", folder])):
            taken = seconds("-m", "verify", "audit", *options)
            print(f"| `ckverify {name}` | {taken:.1f} | {taken / peer:.0f} |")
