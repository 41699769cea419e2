"""What a program can see of the public interface, one fact on each line.

Run against a release, this writes its record: python tests/released_interface.py > tests/frozen/interface-VERSION.txt
"""

import contextlib
import inspect
import io
import json
import re
import shlex
import tempfile
from fractions import Fraction
from pathlib import Path

import verify
import verify.coq
from verify.cli import COMMANDS, main

COMMAND_LINES = """
certify 1,2,0... -N 1e12 --mu 1/2 --digits 20 --classes 0:2 --summaries -o c.json
certify central-peak -N 200 --mu 1 --mu-back 1/2 --classes none
certify exp(-8*x^2) -N 50 --mu 0.5 --classes 0,5,20:22
certify 0,-1,-2 --unscaled --mu 0.1
certify fitness.csv --mu 0.3 --encoding utf-8
certify single-peak -N 10 --mu -1
check c.json
check -q fitness.csv
check c.json --export-coq proof
limit 1,(0,0,9/10)... --mu 0.43 --digits 10 --classes 0
limit alternating --mu 1 --classes 0:3
limit central-peak --mu 1 --classes -1:1
limit additive --mu 1 --classes none
limit 1-2*x --mu 1/2 --digits 10
converge 1,3,2,0... --mu 1/2 --from-N 1000 --classes 0:2
converge 1,1,0... --mu 1/2 --from-N 1000 --classes 0
converge central-peak --mu 1 --from-N 50 --classes 0:1
series -k 3
series -A 50 -k 3
series -A 50 -k 0:2 --mu 1 --digits 12
series -N 2 -u 1/2
conjecture 1,2,0... --mu 1/2 --lengths 100
conjecture 1,(0,0,9/10)... --mu 0.43 --digits 10 --lengths none
conjecture single-peak --mu 2 --lengths none
conjecture 1,2,0... --mu 1/2 --mu-back 1/4 --lengths none
explore lemma-3.10 --cases 20 --seed 1 --shrink 1 -j 1
sweep single-peak -N 8,16 --mu 0.5:1:0.5 --digits 8 --classes 0 --summaries -o out --no-plot -j 1
check out
audit eq-3.1 "Remark 3.4" --section 2
audit --list
certify 1,0... -N 4 --mu 0.2 --unscaled --gap --ancestors --classes bulk --digits 10
certify 1,0.9,-inf --mu 0.1 --mu-back 0 --classes all --digits 10
certify 1+-0.1,0.5,0 --mu 0.5+-0.1 --alphabet 4 --digits 10
certify genotypes.csv --mu 0.1 --unscaled --genotypes all --missing lethal --replicates mean --digits 10
certify 2,1... -N 4 --mu 0.1 --model eigen --digits 10
certify c.json --classes 1 --digits 10
threshold 1,(0,0,9/10)... --digits 10
threshold single-peak -N 20 --mean-fitness 0.1 --digits 10
limit 1/(1+i) --mu 1/2 --alphabet 4 --classes 0 --digits 10
sweep genotypes.csv --mu 0:0.1:0.1 --model eigen --genotypes 2 --digits 8 -j 1
""".strip().splitlines()

CALLS = """
cert.mean_fitness.lower
cert.mean_fitness.upper
cert.mean_fitness.width < 1e-50
cert.mean_fitness.to_arb()
cert.mean_fitness.to_json()
cert.mean_fitness > 0.618
cert.mean_fitness < cert.mean_fitness
float(cert.frequencies[500_000])
cert.kind, cert.model, sorted(cert.claim), json.loads(cert.dumps()) == cert.to_json()
verify.load(cert.save("central.json")) == cert
verify.check(cert).statements[:0], verify.check(cert.to_json()) == verify.check("central.json")
verify.check({"format": 1})
verify.certify(lambda i: -i, 3, Fraction(1, 2), classes=[1], summaries=True).mutation_load
verify.certify([1, 0], forward=[1, 0], backward=[0, 2]).frequencies
verify.certify("single-peak", mu=1)
verify.limit("alternating", mu=1, classes="0:3").generating_function
verify.limit("alternating", 1).phase
verify.converge("central-peak", mu=1, from_N=1000).limit
verify.series(A=50, k=3).value
verify.series(N=2, u=1).F
verify.conjecture("1,(0,0,9/10)...", mu="0.43", lengths="none").lemma_3_10
[(point.N, point.mu, point.reason, point.certificate.mean_fitness) for point in sweep.points]
len(sweep.certificates), len(sweep.undecided), sweep.reused, type(sweep.latex()), sorted(sweep.to_json())
verify.explore(lambda e: e.p(e.peak) >= e.p(e.peak + 1), cases=30, jobs=1).counterexamples[0].certificate.kind
{"counts", "claims", "errors", "uncheckable", "coverage"} <= verify.audit(["eq-3.1"]).to_json().keys()
type(verify.coq.export(cert.to_json(), "exported", "peak")[0].name)
f"{cert.mean_fitness:.6f}".split(), round(cert.mean_fitness, 6), round(cert.mean_fitness), cert.mean_fitness.midpoint
cert.to_numpy().dtype.names, cert.frequencies.to_numpy().dtype.names, cert.notes, type(cert.latex())
cert.mean_fitness.to_floats(), sweep.to_numpy().dtype.names
verify.certify({"00": 1, "01": 0.9, "10": 0.1, "11": 0.5}, mu=0.1).genotypes
verify.threshold("additive").phase
""".strip().splitlines()

# Of these only the fields are promised. Their values are prose, findings or the results of a search.
SHAPE_ONLY = ("audit", "explore", "check")
BOUNDS_FOR_ALL_N = "converge"  # a release may sharpen them


def leaves(value, path, with_values):
    if isinstance(value, verify.Interval):
        value = value.to_json()
    if isinstance(value, dict):
        for key, part in value.items():
            if key != "witness":
                yield from leaves(part, f"{path}.{key}", with_values and key != "constant")
    elif isinstance(value, list | tuple):
        for k, part in enumerate(value):
            yield from leaves(part, f"{path}[{k if with_values else ''}]", with_values)
    elif with_values:
        yield f"{path}: {type(value).__name__} {shown(value)}".rstrip()
    elif not re.search(r"\.(counts|verdicts|bases)\.", path):  # their keys are findings
        yield from [path] + [f"{path}: {type(value).__name__}"] * (value is not None)


def shown(value):
    try:
        return f"{float(Fraction(str(value))):.6g}"
    except ValueError:
        return "" if " " in str(value) and not isinstance(value, type) else value


def command(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
        try:
            return main(arguments), out.getvalue()
        except SystemExit as leaving:
            return leaving.code, out.getvalue()


def facts():
    """Works in the current folder."""
    for module in (verify, verify.coq):
        for name in module.__all__:
            yield f"{module.__name__}.{name}"
            if inspect.isfunction(function := getattr(module, name)):
                for place, parameter in enumerate(inspect.signature(function).parameters.values()):
                    default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
                    where = "" if parameter.kind == parameter.KEYWORD_ONLY else f"{place}: "
                    yield f"{module.__name__}.{name}({where}{parameter.name}{default})"
    for name in COMMANDS:
        options = re.findall(r"(?m)(?:^  |, )(--?[A-Za-z][\w-]*)", command(name, "--help")[1])
        yield from (f"ckverify {name} {option}" for option in options)
    Path("fitness.csv").write_text("class,fitness\n0,1\n1,0.9\n2,0.7\n")
    Path("genotypes.csv").write_text("genotype,fitness\n00,1\n01,0.9\n10,0.1\n11,0.5\n")
    for line in COMMAND_LINES:
        status, out = command(*shlex.split(line), "--json")
        yield f"{line} exits with {status}"
        with_values = not line.startswith((*SHAPE_ONLY, BOUNDS_FOR_ALL_N))
        yield from leaves(json.loads(out), f"{line} -> ", with_values)
    yield "sweep.csv: " + Path("out", "sweep.csv").read_text().splitlines()[0]
    names = {"cert": verify.certify("central-peak", N=10**6, mu="1/2", digits=50)}
    names["sweep"] = verify.sweep("single-peak", N=[5, 10], mu="0.5,1", jobs=1)
    for call in CALLS:
        try:
            yield from leaves(eval(call, globals() | names), f"{call} -> ", True)
        except (verify.InputError, verify.Rejected, verify.Undecided) as error:
            yield f"{call} raises {type(error).__name__}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        print("\n".join(dict.fromkeys(facts())))
