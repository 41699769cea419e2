import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

import verify
from verify.report.latex import verbatim

FORMULA = "min(1, x^2) if i < 2 else -x"
FROZEN = sorted((Path(__file__).parents[1] / "frozen" / "format-1").glob("*.json"))


def numbers(latex):
    found = re.findall(r"(-?\d+\.\d+)(?: \\times 10\^\{(-?\d+)\})?", latex)
    return [Fraction(mantissa) * Fraction(10) ** int(exponent or 0) for mantissa, exponent in found]


def test_the_sentence_states_the_certificates_own_bounds():
    certificate = verify.certify("single-peak", 200, 2, mu_back="3/7", digits=6, classes="0", summaries=True)
    latex = certificate.latex()
    assert (
        r"\texttt{1,0...} (read from \texttt{single-peak}), $N = 200$, $\mu = 2$ and $\mu_{\mathrm{back}} = 3/7$"
        in latex
    )
    claimed = [getattr(certificate, name) for name in ("mean_fitness", "mean_distance", "distance_variance")]
    claimed += [certificate.mutation_load, certificate.frequencies[0]]
    assert numbers(latex) == [end for interval in claimed for end in (interval.lower, interval.upper)]


def test_a_formula_stays_text():
    assert r"i \symbol{60} 2" in verify.certify(FORMULA, 4, 1).latex()
    assert verbatim("--  é}") == r"\texttt{-{}- {} \symbol{60}U+00E9\symbol{62}\symbol{125}}"


def test_the_sentence_explains_its_landscape():
    assert "(where $x = i/N$)" in verify.certify(FORMULA, 4, 1).latex()
    assert "where" not in verify.certify("exp(-i)", 4, 1).latex()
    assert "[13 more],19} (in full in the certificate)" in verify.certify(range(20), mu=1).latex()


@pytest.mark.parametrize(
    ("command", "phrases"),
    [
        ("certify 1,0.9,-inf --mu 0.1", ["any equilibrium with the greatest mean fitness", "& p_{2} & {} = 0"]),
        ("certify 2,1... -N 4 --mu 0.1 --model eigen", ["For Eigen's model with fitness"]),
        ("certify 1±0.1,0 --mu 1±0.5 --alphabet 3", ["anywhere between", r"\le 0.75$ in proportion"]),
        ("certify 1,0,0 --mu 1 --unscaled --gap --ancestors", ["{unscaled spectral gap}", "a_{2}"]),
        ("limit 1,(0,0,9/10)... --mu 0.4", [r"\mu_c & {} = 0.4", "not proved to converge"]),
        ("limit central-peak --mu 1 --classes -1", ["through even values", "p_{N/2-1}"]),
        ("limit single-peak --mu 2", ["every fixed class tends to 0"]),
        ("converge central-peak --mu 1 --from-N 50", [r"every even $N \ge 50$"]),
        ("threshold additive", ["there is no error threshold"]),
        ("threshold 2,1,1 --model eigen --mean-fitness 1.5", ["as faithful as chance, gives the mean fitness $1.5$"]),
        ("conjecture 1,(0,0,9/10)... --mu 0.43 --lengths none", [r"is refuted: $\mu_c < \mu < \mu^*$", "= 0.57"]),
        ("conjecture single-peak --mu 2 --lengths none", ["do not apply"]),
        ("series -A 3 -k 2", ["b^{(4)}_{A,A} & {} = 17/27"]),
        ("explore remark-3.4-bound --cases 2 -j 1", ["% The search found no counterexample. That is no proof"]),
        ("audit eq-3.1", [r"\texttt{eq-3.1} & misprint"]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_command_says_no_more_than_it_proves(ckverify, command, phrases):
    status, out, _ = ckverify(*command.split(), "--latex")
    assert status == 0 and out.isascii()
    assert [phrase for phrase in phrases if phrase not in out] == []


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_everything_compiles(tmp_path):
    parts = [
        *(verify.load(path).latex() for path in FROZEN),
        verify.certify(FORMULA, 4, "1e-9", digits=8, summaries=True).latex(),
        verify.certify("1,0", forward=[1, 0], backward=[0, 2], digits=8).latex(),
        verify.certify("single-peak", 100, 1, digits=3, classes="all", ancestors=True).latex(),
        verify.certify(dict.fromkeys("\\{}$&#^_%~適é", 1), mu=1, digits=3, genotypes="all").latex(),
        verify.audit("eq-3.*").latex(),
        verify.explore("lemma-3.10", cases=20, seed=1, shrink=1, jobs=1).latex(),
    ]
    body = "\n\n".join(parts)
    preamble = r"\documentclass{article}"
    (tmp_path / "all.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n")
    result = subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-2000:]
