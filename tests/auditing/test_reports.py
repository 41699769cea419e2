import io
import json
import re
import sys
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import pytest

import verify
from verify.auditing.paper import CLAIMS
from verify.auditing.typeset import latex_lines
from verify.cli import archive, main
from verify.coq import proving
from verify.report.console import LEGIBLE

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
    def crash():
        raise RuntimeError("<script>")

    claim = CLAIMS["eq-2.2"]
    monkeypatch.setitem(CLAIMS, claim.id, replace(claim, printed=replace(claim.printed, cases=crash)))
    status, output, _ = ckverify("audit", "eq-2.2", "eq-2.5", "--json", "-o", tmp_path)
    result = json.loads(output)
    assert status == 4
    assert [claim["id"] for claim in result["claims"]] == ["eq-2.5"]
    assert result["errors"][0]["error"] == "RuntimeError: <script>"
    assert "<script>" not in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_evidence_says_what_it_is(ckverify):
    output = " ".join(ckverify("audit", "eq-3.1", "corollary-3.13-if")[1].split())
    assert "- Counterexample: For 2,1,0..., N → ∞, μ = 1/2, s = 2/5, the left side is 247/150" in output
    assert "Hypotheses: r[0] = 2; r[1] = 1; All(r[j] = 0, j, 2, oo); 0 < mu < 2" in output
    assert "- Proof: A theorem states this formula, and its hypotheses are met. By Lemma 9 of" in output


def test_a_folder_that_cannot_be_written_is_refused_before_the_work(ckverify, monkeypatch, tmp_path):
    monkeypatch.setattr(verify, "audit", lambda *_, **__: pytest.fail("the work began"))
    (tmp_path / "file").write_text("mine")
    for folder in (tmp_path / "file" / "out", *[Path("/proc/self/out")] * Path("/proc/self").is_dir()):
        status, output, errors = ckverify("audit", "-o", folder)
        assert (status, output) == (2, "")
        assert "cannot write" in errors


def test_a_legacy_console_gets_words(audit, monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    monkeypatch.setattr(sys, "stdout", console)
    assert main(["audit", "remark-3.14"]) == 0
    output = " ".join(console.buffer.getvalue().decode("cp1252").split())
    assert "The rate mu* of (3.8)" in output
    assert "\\" not in output
    for claim in audit.claims:
        assert b"\\u" not in str(replace(audit, claims=(claim,))).encode("ascii", LEGIBLE), claim.id


def test_the_json_keeps_its_fields(audit):
    result = json.loads(json.dumps(audit.to_json()))
    assert {"counts", "claims", "errors", "uncheckable", "coverage", "bases", "theorems"} == result.keys()
    assert {verdict: sum(row.values()) for verdict, row in result["bases"].items()} == result["counts"]
    names = {theorem["theorem"] for theorem in result["theorems"]}
    assert {name for theorem in result["theorems"] for name in theorem["depends"]} <= names
    for claim in result["claims"]:
        assert {
            "id",
            "section",
            "where",
            "statement",
            "formula",
            "verdict",
            "rests_on",
            "instead",
            "coq",
        } < claim.keys()
        assert {cited["theorem"] for step in claim["evidence"] for cited in step["cites"]} <= names
        assert (claim["unsaid"] is not None) == (claim["verdict"] == "conditional")


def test_a_report_shows_comments_first_and_numbers_its_figures_as_the_paper_does(tmp_path):
    verify.audit(["eq-1.4", "figure-7"]).save(tmp_path)
    for name in ("report.md", "report.html"):
        text = (tmp_path / name).read_text(encoding="utf-8")
        assert text.index("continuity is enough") < text.index("Figure 7:")
        assert "Figure 1" not in text


def test_coq_is_credited_only_when_it_ran(ckverify, monkeypatch):
    """tests/coq has Coq check every theorem of the library, so a stand-in serves here."""
    assert [theorem.checked for theorem in verify.audit("remark-3.4").claims[0].coq] == [False]
    runs = []
    monkeypatch.setattr(proving, "check_theorems", lambda names: runs.append(set(names)))
    claims = verify.audit(["remark-3.4", "eq-1.3"], coq=True).claims
    cited = {"Remark34.remark_3_4", "Motion.site_rates"}
    assert {theorem.name for claim in claims for theorem in claim.coq if theorem.checked} == cited
    assert list(filter(None, runs)) == [cited]

    def refuse(names):
        if list(names):
            raise verify.InputError("no")

    monkeypatch.setattr(proving, "check_theorems", refuse)
    assert ckverify("audit", "remark-3.4", "--coq")[:2] == (2, "")


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("a - (b - c) = -(a + b)^2", r"a - \left(b - c\right) = -{\left(a + b\right)}^{2}"),
        ("All(r[j] >= 0, j, 1, oo)", r"{r}_{j} \ge 0 \;\text{for all}\; j \ge 1"),
        ("continuous(r)", r"r \;\text{is continuous}"),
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


def test_the_stored_certificates_check_and_are_current(audit, tmp_path):
    verify.check(STORED)
    # The long search is left out. It finds nothing, so its summary is all that is stored.
    archive.generate(tmp_path, audit, [name for name in archive.SEARCHES if name != "bound"])
    summary = Path("open-questions", "explore-bound", "summary.txt")
    statement, cases = archive.SEARCHES["bound"]
    opening = str(verify.explore(statement, cases=21, jobs=1)).splitlines()[:4]
    expected = [line.replace(" 21 ", f" {cases:,} ") for line in opening]
    assert (STORED / summary).read_text(encoding="utf-8").splitlines()[:4] == expected

    def contents(folder):
        found = {}
        for path in filter(Path.is_file, folder.rglob("*")):
            if path.suffix == ".json":  # a witness, like an image, may differ with the machine's LAPACK or fonts
                found[path.relative_to(folder)] = {**json.loads(path.read_bytes()), "witness": None}
            else:
                found[path.relative_to(folder)] = path.suffix in (".png", ".html") or path.read_bytes()
        return found

    stored, fresh = contents(STORED), contents(tmp_path)
    stale = sorted(
        str(name) for name in (stored.keys() | fresh.keys()) - {summary} if stored.get(name) != fresh.get(name)
    )
    assert not stale, "run: python -m verify.cli.archive certificates"
