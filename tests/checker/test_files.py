"""Damaged files get a one-line reason, and the checker stands alone."""

import ast
import inspect
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from verify import checker

CHECKER = Path(checker.__file__).parent
FROZEN = Path(__file__).parents[1] / "frozen"
GOOD = (FROZEN / "format-1" / "equilibrium-level.json").read_bytes()


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "empty"),
        (b" \n", "empty"),
        (GOOD[: len(GOOD) // 2], "not complete, valid JSON"),
        (GOOD + GOOD, "not complete, valid JSON"),
        (b"\xff\xfe\xfd", "not complete, valid JSON"),
        (GOOD.replace(b'"kind"', b'"format": 1, "kind"'), "'format' appears twice"),
        (b"[" * 200_000, "nested too deeply"),
        (GOOD.replace(b'"format": 1', b'"format": 2'), "format 2 is newer than this checker"),
        (GOOD.replace(b'"format": 1', b'"format": true'), "positive integer"),
        (GOOD.replace(b'"format": 1', b'"format": NaN'), "must be written as a string"),
        (GOOD.replace(b'"format": 1', b'"format": ' + b"1" * 9000), "not complete, valid JSON"),
        (GOOD.replace(b'"equilibrium"', b'"reading"'), "not one of: equilibrium"),
        (GOOD.replace(b'"claim": {', b'"claim": {"note\\n\\u001b": "also proved",'), "unknown field"),
        (b"[]", "not a certificate"),
        (b'{"name": "package"}', "not a certificate"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_file_gets_one_line(ckverify, tmp_path, content, reason):
    (tmp_path / "c.json").write_bytes(content)
    status, output, errors = ckverify("check", tmp_path / "c.json")
    assert (status, errors) == (1, "")
    assert reason in output
    assert len(output.splitlines()) == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_certificate_saved_by_a_windows_shell(tmp_path, encoding):
    (tmp_path / "c.json").write_text(GOOD.decode(), encoding=encoding, newline="\r\n")
    assert verify.check(tmp_path / "c.json") == verify.check(checker.parse(GOOD))


@settings(max_examples=300)
@given(st.sampled_from(sorted(FROZEN.glob("*/*.json"))), st.data())
def test_fuzzed_bytes_are_confirmed_or_rejected(path, data):
    content = bytearray(path.read_bytes())
    at = data.draw(st.integers(0, len(content) - 1))
    content[at : at + data.draw(st.integers(0, 3))] = data.draw(st.text('019-e/."[]{},:x', max_size=2)).encode()
    try:
        assert checker.confirm(checker.parse(bytes(content)))
    except checker.Rejected as reason:
        assert str(reason).isprintable()


@pytest.mark.parametrize(
    "expression",
    [
        "__import__('os')",
        "x.real",
        "exp(x, 2)",
        "True",
        "1j",
        "0x10",
        "x if x",
        "0 < x < 1",
        "(" * 500 + "x" + ")" * 500,
        "-" * 3000 + "x",
        "x" + "+x" * 1500,
        "1e999999999999",
        "9**9**9**9",
        "exp(x=1)",
        "1_0",
        "...",
        "min(*x, 1)",
    ],
)
def test_a_formula_outside_the_grammar(expression):
    document = checker.parse(GOOD)
    document["model"]["landscape"] = {"type": "formula", "expression": expression}
    with pytest.raises(verify.Rejected, match=r"formula|closure fails"):
        verify.check(document)


@pytest.mark.parametrize("path", sorted(CHECKER.rglob("*.py")), ids=lambda path: path.name)
def test_the_checker_imports_the_standard_library_alone(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            assert {alias.name.partition(".")[0] for alias in node.names} <= sys.stdlib_module_names
        elif isinstance(node, ast.ImportFrom):
            inside = 0 < node.level <= len(path.relative_to(CHECKER).parts)
            assert inside or (node.level == 0 and node.module.partition(".")[0] in sys.stdlib_module_names)


def test_a_copy_of_the_checker_runs_with_no_package_installed(tmp_path):
    shutil.copytree(CHECKER, tmp_path / "checker")
    files = sorted(FROZEN.glob("*/*.json"))
    command = [sys.executable, "-S", "-E", "-m", "checker"]
    result = subprocess.run([*command, *files], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert result.stdout.count(": confirmed\n") == len(files)
    (tmp_path / "false.json").write_bytes(GOOD.replace(b'"mu": "1"', b'"mu": "2"'))
    assert subprocess.run([*command, "false.json"], cwd=tmp_path, capture_output=True).returncode == 1


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGPIPE")
def test_a_closed_pipe_is_not_blamed_on_the_file(tmp_path):
    (tmp_path / "good.json").write_bytes(GOOD)
    shutil.copytree(CHECKER, tmp_path / "checker")
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-u", "-m", "checker", tmp_path / "good.json"]
    result = subprocess.run(command, cwd=tmp_path, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (-signal.SIGPIPE, b"")


def test_short_numerals_cannot_ask_for_gigabytes():
    document = checker.parse(GOOD)
    document["model"]["landscape"] = {
        "type": "periodic",
        "head": [f"{n}e200000" for n in range(1, 9999)],
        "period": ["0"],
    }
    with pytest.raises(verify.Rejected, match="digits in all"):
        verify.check(document)


def formula(expression):
    return {"type": "formula", "expression": expression}


@pytest.mark.parametrize("power", ["3.5", "2.5", "2e-1", "2**x", "2 **x", "(2.5)"])
def test_a_fractional_power_is_charged_in_full(power):
    document = verify.certify("1 + x", 1, 1).to_json()
    document["model"]["landscape"], document["witness"]["digits"] = formula(f"(2 + x)**{power}"), "100000"
    with pytest.raises(verify.Rejected, match="more work than the checker's limit"):
        verify.check(document)


@pytest.mark.parametrize(
    "landscape",
    [
        {"type": "periodic", "head": ["1e-19999"] * 50, "period": ["0"]},
        formula("(x + 1e-2000)**3/(x + 3e-2000)**3 < 1"),
        {"type": "geometric", "ratio": "1e-249999"},
    ],
)
def test_long_exact_numbers_are_charged(landscape, monkeypatch):
    monkeypatch.setattr(checker.budget, "WORK", 25_000)
    document = verify.certify("1 + x", 100, 1).to_json()
    assert verify.check(document)
    document["model"]["landscape"] = landscape
    with pytest.raises(verify.Rejected, match="limit"):
        verify.check(document)


def limit_of(expression):
    document = verify.limit("1 - x", mu=1).to_json()
    document["model"]["landscape"] = formula(expression)
    document["claim"]["mean_fitness"] = {"lower": "-9", "upper": "2.1"}
    return document


@pytest.mark.parametrize("expression", ["0**x", "0**sqrt(x)", "0**max(0, x - 1/2)"])
def test_a_power_that_jumps_has_no_limit(expression):
    with pytest.raises(verify.Rejected, match="not proved near x = 0"):
        verify.check(limit_of(expression))


@pytest.mark.parametrize(("opening", "closing"), [("(", ")**x"), ("abs(", ")"), ("min(2, ", ")"), ("-", "")])
def test_the_stated_depth_decides_and_not_the_version_of_python(opening, closing):
    depth = checker.budget.FORMULA_DEPTH
    assert verify.check(limit_of(opening * (depth - 1) + "1 + x" + closing * (depth - 1)))
    for beyond in (depth + 1, 3_900 // len(opening + closing)):
        with pytest.raises(verify.Rejected, match=r"nested too deeply|cannot be parsed"):
            verify.check(limit_of(opening * beyond + "x" + closing * beyond))


def test_a_short_stack_never_rejects(tmp_path):
    path = tmp_path / "c.json"
    path.write_text(json.dumps(limit_of("abs(" * 140 + "x" + ")" * 140)))

    def outcome(frames):
        if frames:
            return outcome(frames - 1)
        try:
            return bool(checker.confirm(checker.read(path)))
        except (MemoryError, RecursionError):
            return False

    room = sys.getrecursionlimit() - len(inspect.stack(0))
    assert {outcome(room - spare) for spare in (*range(30, 100, 5), 200, 600)} == {True, False}


def test_the_statement_shows_listed_rates():
    certificate = verify.certify("1,0", forward=["1/3", 0], backward=[0, 2])
    assert "forward rates (1/3, 0), backward rates (0, 2)" in str(verify.check(certificate))
