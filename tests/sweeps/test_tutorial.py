import re
import shlex
from pathlib import Path

TUTORIAL = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", TUTORIAL, re.DOTALL | re.MULTILINE)


def test_the_tutorials_commands_print_what_it_shows(tmp_path, monkeypatch, ckverify):
    monkeypatch.chdir(tmp_path)
    Path("fitness.csv").write_text(*blocks("csv"))
    steps = re.split(r"^\$ ckverify ", "".join(blocks("console")), flags=re.MULTILINE)[1:]
    assert len(steps) == 5
    for step in steps:
        command, _, shown = step.partition("\n")
        status, out, _ = ckverify(*shlex.split(command))
        assert status == 0
        assert out.startswith(shown.removesuffix("...\n")) if shown.endswith("\n...\n") else out == shown
    assert all(Path("sweep", name).stat().st_size for name in re.findall(r"`(sweep\.\w+)`", TUTORIAL))
