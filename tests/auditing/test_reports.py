import json
import re
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import pytest

import verify
import verify.coq
from verify.auditing.paper import CLAIMS
from verify.auditing.typeset import latex_lines
from verify.cli import archive

STORED = Path(__file__).parents[2] / "certificates"


@pytest.mark.parametrize(
    ("arguments", "ids"),
    [
        (["eq-3.1"], ["eq-3.1"]),
        (["(3.8)"], ["corollary-3.13-if", "corollary-3.13-only-if", "corollary-3.13-bound"]),
        (["corollary-3.12*", "Remark 2.1"], ["remark-2.1", "corollary-3.12-rational", "corollary-3.12-geometric"]),
        (["--section", "4"], ["section-4-open-problem"]),
    ],
)
def test_selection(ckverify, arguments, ids):
    status, output, _ = ckverify("audit", *arguments, "--json")
    claims = json.loads(output)["claims"]
    assert (status, [claim["id"] for claim in claims]) == (0, ids)
    assert all(claim["where"] and claim["statement"] and claim["rests_on"] for claim in claims)
    assert re.findall(r"^\S+", ckverify("audit", *arguments, "--list")[1], re.MULTILINE) == ids


@pytest.mark.parametrize("arguments", [["eq-9.9"], ["--section", "7"], ["eq-3.1", "-o", __file__]])
def test_bad_input(ckverify, arguments):
    status, output, errors = ckverify("audit", *arguments)
    assert (status, output, len(errors.splitlines())) == (2, "", 1)


def test_a_crash_is_an_error_and_no_verdict(ckverify, monkeypatch, tmp_path):
    def crash(_):
        raise RuntimeError("<script>")

    claim = CLAIMS["eq-2.2"]
    monkeypatch.setitem(CLAIMS, claim.id, replace(claim, printed=replace(claim.printed, checks=(crash,))))
    status, output, _ = ckverify("audit", "eq-2.2", "eq-2.5", "--json", "-o", tmp_path)
    result = json.loads(output)
    assert status == 4
    assert [claim["id"] for claim in result["claims"]] == ["eq-2.5"]
    assert result["errors"][0]["error"] == "RuntimeError: <script>"
    assert "<script>" not in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_evidence_says_what_it_is(ckverify):
    output = " ".join(ckverify("audit", "eq-3.1", "corollary-3.13-if")[1].split())
    assert "- Counterexample: The true limit" in output
    assert "- Proof: The cited result states this formula in general" in output


def test_a_report_shows_comments_first_and_numbers_its_figures_as_the_paper_does(tmp_path):
    verify.audit(["eq-1.4", "figure-7"]).save(tmp_path)
    for name in ("report.md", "report.html"):
        text = (tmp_path / name).read_text(encoding="utf-8")
        assert text.index("The verdict is for a continuous r.") < text.index("Figure 7:")
        assert "Figure 1" not in text


def test_coq_is_credited_only_when_it_ran():
    assert [theorem.checked for theorem in verify.audit("remark-3.4").claims[0].coq] == [False]
    if not verify.coq.available():
        pytest.skip("Coq is not installed")
    marked = verify.audit([id for id, claim in CLAIMS.items() if claim.coq], coq=True)
    assert not marked.errors
    assert all(theorem.checked for claim in marked.claims for theorem in claim.coq)


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("a - (b - c) = -(a + b)^2", r"a - \left(b - c\right) = -{\left(a + b\right)}^{2}"),
        ("p_N[i] = p[i]", r"{p}_{N,i} = {p}_{i}"),
        ("P'(s) < 2*(1/3)", r"P^{\prime}(s) \lt 2 \cdot \frac{1}{3}"),
        ("Sum(p[j] + 1, j, 0, N)*c = 0", r"\left(\sum_{j=0}^{N} \left({p}_{j} + 1\right)\right) \, c = 0"),
        ("a*Sum(j, j, 0, N)*c = 0", r"\left(a \, \sum_{j=0}^{N} j\right) \, c = 0"),
    ],
)
def test_typesetting_keeps_the_meaning(formula, latex):
    assert latex_lines(formula) == [latex]


class Links(HTMLParser):
    def __init__(self):
        super().__init__()
        self.targets, self.ids = [], set()

    def handle_starttag(self, tag, attributes):
        self.targets += [value for name, value in attributes if name in ("href", "src")]
        self.ids |= {value for name, value in attributes if name == "id"}


def test_the_page_works_offline():
    page, links = (STORED / "report.html").read_text(encoding="utf-8"), Links()
    links.feed(page)
    assert sum(target.startswith("data:image/png") for target in links.targets) == 7
    for target in links.targets:
        assert target.startswith("data:") or target[1:] in links.ids or (STORED / target).is_file()
    assert page.count("<math") > len(CLAIMS)
    assert not re.search(r">\\[a-z]+<", page)  # a LaTeX command that was not understood


def test_the_stored_certificates_check_and_are_current(tmp_path):
    verify.check(STORED)
    archive.generate(tmp_path)

    def contents(folder):
        found = {}
        for path in filter(Path.is_file, folder.rglob("*")):
            if path.suffix == ".json":  # a witness, like an image, may differ with the machine's LAPACK or fonts
                found[path.relative_to(folder)] = {**json.loads(path.read_bytes()), "witness": None}
            else:
                found[path.relative_to(folder)] = path.suffix in (".png", ".html") or path.read_bytes()
        return found

    stored, fresh = contents(STORED), contents(tmp_path)
    stale = sorted(str(name) for name in stored.keys() | fresh.keys() if stored.get(name) != fresh.get(name))
    assert not stale, "run: python -m verify.cli.archive certificates"
