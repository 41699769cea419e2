import doctest
import re
from pathlib import Path

from transcripts import replay

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial.md"


def test_the_tutorial_prints_what_it_shows(tmp_path, monkeypatch, ckverify):
    monkeypatch.chdir(tmp_path)
    replay(TUTORIAL, ckverify)
    in_sweep = re.findall(r"`(sweep\.\w+)`", TUTORIAL.read_text(encoding="utf-8"))
    assert all(Path("sweep", name).stat().st_size for name in in_sweep)

    python = doctest.testfile(str(TUTORIAL), module_relative=False, encoding="utf-8")
    assert python.attempted and not python.failed
    assert all(Path(f"population.{suffix}").stat().st_size for suffix in ("png", "csv", "pdf"))
