"""Missing Coq, the cache of compiled files, and export."""

import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from processes import posix_only

import verify
from verify.coq import available, export, library, proving, toolchain
from verify.errors import InputError, Undecided


@pytest.fixture
def small_library(monkeypatch, tmp_path):
    """Two tiny modules in place of the real ones, and an empty cache."""
    sources = tmp_path / "sources"
    sources.mkdir()
    (sources / "A.v").write_text("Definition a := 1.\n")
    (sources / "B.v").write_text("From CrowKimura Require Import A.\nDefinition b := a.\n")
    monkeypatch.setattr(library, "SOURCES", sources)
    monkeypatch.setattr(library, "cache_folder", lambda: tmp_path / "a cache")
    return sources


def test_without_coq_the_rest_works_and_the_error_says_how_to_install(ckverify, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    path = tmp_path / "peak.json"
    assert not available()
    assert ckverify("certify", "single-peak", "-N", 10, "--mu", 1, "-o", path)[0] == 0
    assert ckverify("check", path, "--export-coq", tmp_path / "out")[0] == 0
    status, out, err = ckverify("check", "--coq", path)
    assert status == 2
    assert "apt-get install coq libcoq-bignums" in out + err


def test_a_table_is_not_confirmed_in_coqs_name(ckverify, tmp_path):
    verify.sweep("1,0", mu=1, output=tmp_path, plot=False)
    for option in (["--coq"], ["--export-coq", tmp_path / "out"]):
        status, out, err = ckverify("check", tmp_path / "sweep.csv", *option)
        assert (status, out) == (2, "") and "give the folder" in err


@posix_only
def test_without_bignums(monkeypatch, tmp_path):
    (tmp_path / "coqc").write_text("#!/bin/sh\necho 'Error: Cannot find a physical path' >&2\nexit 1\n")
    (tmp_path / "coqc").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match=r"Bignums.*libcoq-bignums"):
        toolchain.toolchain()


def test_the_cache_is_reused_until_a_source_changes(coq, small_library):
    first = library.build(["B"])
    stamps = [folder.stat().st_mtime_ns for folder in first]
    assert library.build(["B"]) == first
    assert [folder.stat().st_mtime_ns for folder in first] == stamps
    (small_library / "A.v").write_text("Definition a := 2.\n")
    assert not set(library.build(["B"])) & set(first)


def test_builds_side_by_side_agree(run_coq, small_library):
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(library.build, [["B"]] * 3))
    assert results == [sorted(library.cache_folder().iterdir())] * 3
    assert "= 1" in run_coq("From CrowKimura Require Import B. Compute b.", "B")


def test_an_interrupted_or_damaged_build_is_redone(coq, small_library, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(toolchain, "SECONDS", 0.001)
        with pytest.raises(Undecided, match="did not finish"):
            library.build(["A"])
    assert not list(library.cache_folder().iterdir())
    (folder,) = library.build(["A"])
    (folder / "A.vo").unlink()
    assert (library.build(["A"])[0] / "A.vo").is_file()


def test_a_broken_library_or_cache_is_no_rejection(coq, small_library):
    library.cache_folder().write_text("a file")
    with pytest.raises(InputError, match="cannot write the Coq cache"):
        library.build(["A"])
    library.cache_folder().unlink()
    (small_library / "A.v").write_text("Definition a := missing.\n")
    with pytest.raises(InputError, match=r"cannot compile A\.v.*missing"):
        library.build(["B"])


def test_an_export_compiles(coq, certificate, tmp_path):
    theorem, *_ = export(certificate("central-peak", "1e12", 1), tmp_path, "central peak, μ=1")
    listed = [line for line in (tmp_path / "_CoqProject").read_text().splitlines() if line.endswith(".v")]
    assert set(listed) == {path.name for path in tmp_path.glob("*.v")}
    for folder in library.build(["Checker"]):  # the same sources, so there is no need to compile them again
        (source,) = folder.glob("*.v")
        assert (tmp_path / source.name).read_bytes() == source.read_bytes()
        shutil.copy(source.with_suffix(".vo"), tmp_path)
    command = [*coq.command, "-Q", ".", "CrowKimura", theorem.name]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("Axioms:")


def test_the_project_file_is_in_build_order(certificate, tmp_path):
    export(certificate("1,0", mu=1), tmp_path, "a")
    listed = [line[:-2] for line in (tmp_path / "_CoqProject").read_text().splitlines() if line.endswith(".v")]
    assert listed.pop() == "Certificate_a"
    assert all(set(library.in_build_order([module])) <= set(listed[: k + 1]) for k, module in enumerate(listed))


def test_an_export_overwrites_nothing(certificate, tmp_path):
    one, other = certificate("1,0", mu=1), certificate("1,0", mu=2)
    names = [export(document, tmp_path, "../a")[0].name for document in (one, other, one)]
    assert names == ["Certificate__a.v", "Certificate__a_2.v", "Certificate__a.v"]
    for name in ("_CoqProject", "Spec.v"):
        folder = tmp_path / f"with {name}"
        folder.mkdir()
        (folder / name).write_text("mine")
        with pytest.raises(InputError, match=f"{name} exists with other content"):
            export(one, folder, "a")
        assert [path.read_text() for path in folder.iterdir()] == ["mine"]


@posix_only
def test_rocq_serves_under_its_own_name_and_its_failure_is_no_rejection(ckverify, monkeypatch, tmp_path):
    (tmp_path / "BigZ.vo").write_text("")
    (tmp_path / "rocq").write_text(
        f"""#!/bin/sh
case "$*" in
  --version) echo "The Rocq Prover, version 9.0.0";;
  compile*Probe.v) echo "bound to file {tmp_path}/BigZ.vo";;
  *) echo "Error: no such lemma" >&2; exit 1;;
esac
"""
    )
    (tmp_path / "rocq").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(library, "cache_folder", lambda: tmp_path / "cache")
    status, out, err = ckverify("check", "--coq", verify.certify("1,0", mu=1).save(tmp_path / "c.json"))
    assert status == 2
    assert "Rocq 9.0.0" in out + err
    proving._require_standard_axioms("Axioms:\nUint63Axioms.add_spec : forall x y,\n  True")
