import json
import subprocess
import sys

import pytest
from processes import limit_memory, linux_only

import verify


def test_certify_then_check(ckverify, tmp_path):
    path = tmp_path / "c.json"
    status, output, _ = ckverify("certify", "central-peak", "-N", 200, "--mu", 1, "--digits", 50, "-o", path)
    assert status == 0
    enclosure = str(verify.load(path).mean_fitness)
    assert enclosure.startswith("[0.41772688448855144664850791612940855476")
    assert enclosure in output
    status, output, _ = ckverify("check", path)
    assert status == 0
    assert f"the mean fitness lies in {enclosure}" in output


def test_json_is_the_certificate_alone(ckverify, tmp_path):
    arguments = ["-1,0,-2...", "-N", "1e12", "--mu", "1/2", "--mu-back", "1/6", "--classes", "0:2"]
    status, output, _ = ckverify("certify", *arguments, "--json", "-o", tmp_path / "c.json")
    assert status == 0
    assert output == (tmp_path / "c.json").read_text()
    assert [entry["class"] for entry in json.loads(output)["claim"]["frequencies"]] == ["0", "1", "2"]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["certify", "single-peak", "-N", "10", "--mu", "-1"], 2),
        (["certify", "single-peak", "-N", "10", "--mu", "1", "--wrong"], 2),
        (["certify", "single-peak", "-N", "10", "--mu", "1", "-o", "."], 2),
        (["certify", "single-peak", "-N", "10", "--mu", "1", "--classes", "11"], 2),
        (["certify", "geometric:1/2", "-N", "1e12", "--mu", "2"], 3),
        (["unknown"], 2),
    ],
)
def test_failures_are_one_line_with_their_status(ckverify, arguments, expected):
    status, output, errors = ckverify(*arguments)
    assert (status, output, len(errors.splitlines())) == (expected, "", 1)
    assert json.loads(ckverify(*arguments, "--json")[1])["reason"]


def test_one_bad_file_fails_a_folder_and_the_rest_is_still_checked(ckverify, tmp_path):
    text = verify.certify("1,0", mu=1).dumps()
    (tmp_path / "a.json").write_text(text.replace('"mu": "1"', '"mu": "2"'))
    (tmp_path / "b.json").write_text(text)
    status, output, _ = ckverify("check", tmp_path, "--json")
    assert status == 1
    assert [result["status"] for result in json.loads(output)["files"]] == ["rejected", "confirmed"]
    with pytest.raises(verify.Rejected, match=r"a\.json"):
        verify.check(tmp_path)


def test_nothing_to_check_is_no_success(ckverify, tmp_path):
    assert ckverify("check", tmp_path)[0] == 2
    assert ckverify("check", tmp_path / "missing.json")[0] == 2


def test_the_landscapes_file_is_not_overwritten(ckverify, tmp_path):
    table = tmp_path / "t.csv"
    table.write_text("class,fitness\n0,1\n1,0\n")
    status, output, _ = ckverify("certify", table, "--mu", 1, "-o", table)
    assert (status, output) == (2, "")
    assert table.read_text().startswith("class")


def test_a_small_case_loads_no_heavy_library():
    script = (
        "import sys, verify.cli; verify.cli.main('certify single-peak -N 200 --mu 1/2'.split()); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "flint" in loaded
    assert not {"numpy", "scipy", "sympy", "matplotlib"} & set(loaded)


@linux_only
@pytest.mark.parametrize("landscape", ["9**9**9", "1e999999999999", "(" * 10_000 + "x" + ")" * 10_000], ids=range(3))
def test_enormous_input_is_refused_within_a_gigabyte(landscape):
    result = subprocess.run(
        [sys.executable, "-m", "verify", "certify", landscape, "-N", "10", "--mu", "1"],
        preexec_fn=limit_memory,
        capture_output=True,
        text=True,
    )
    assert (result.returncode, len(result.stderr.splitlines())) == (2, 1)
