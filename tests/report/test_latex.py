import re
import shutil
import subprocess
from fractions import Fraction

import pytest

import verify
from verify.report.latex import sentence

FORMULA = "min(1, x^2) if i < 2 else -x"


def numbers(latex):
    found = re.findall(r"(-?\d+\.\d+)(?: \\times 10\^\{(-?\d+)\})?", latex)
    return [Fraction(mantissa) * Fraction(10) ** int(exponent or 0) for mantissa, exponent in found]


def test_the_sentence_states_the_certificates_own_bounds():
    certificate = verify.certify("single-peak", 200, 2, mu_back="3/7", digits=6, classes="0", summaries=True)
    latex = sentence(certificate)
    assert r"\texttt{1,0...}, $N = 200$, $\mu = 2$ and $\mu_{\mathrm{back}} = 3/7$" in latex
    claimed = [getattr(certificate, name) for name in ("mean_fitness", "mean_distance", "distance_variance")]
    claimed += [certificate.mutation_load, certificate.frequencies[0]]
    assert numbers(latex) == [end for interval in claimed for end in (interval.lower, interval.upper)]


def test_the_table_rounds_outwards():
    sweep = verify.sweep("-1,-2...", "5,1e12", "1/3,1", classes=(), jobs=1)
    ends = numbers(sweep.latex())
    assert sweep.latex().startswith("% Proved bounds for -1,-2..., rounded outwards")
    assert "$10^{12}$ & $1/3$ & mean fitness" in sweep.latex()
    for certificate, lower, upper in zip(sweep.certificates, ends[::2], ends[1::2], strict=True):
        assert lower <= certificate.mean_fitness.lower < certificate.mean_fitness.upper <= upper <= lower + 3e-11


def test_a_formula_stays_text():
    assert r"i \symbol{60} 2" in sentence(verify.certify(FORMULA, 4, 1))


def test_the_sentence_explains_its_landscape():
    assert "(where $x = i/N$)" in sentence(verify.certify(FORMULA, 4, 1))
    assert "where" not in sentence(verify.certify("exp(-i)", 4, 1))
    assert "[13 more],19} (in full in the certificate)" in sentence(verify.certify(range(20), mu=1))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_everything_compiles(tmp_path):
    parts = [
        sentence(verify.certify(FORMULA, 4, "1e-9", digits=8, summaries=True)),
        sentence(verify.certify("1,0", forward=[1, 0], backward=[0, 2], digits=8)),
        verify.sweep("1,0", mu="1,2", mu_back=1, jobs=1).latex(),
        verify.sweep("1,0", mu="1:12:1", summaries=True, jobs=1).latex(),
    ]
    body = "\n\n".join(parts)
    preamble = r"\documentclass{article}\usepackage{longtable}"
    (tmp_path / "all.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n")
    result = subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-2000:]
