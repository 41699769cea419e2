"""The console sessions of a page of the manual, run in the current folder."""

import re
import shlex
from pathlib import Path


def replay(page, ckverify):
    """A CSV block is first saved under the name that precedes it. A last line `...` stands for any further output."""
    text = page.read_text(encoding="utf-8")
    for name, table in re.findall(r"`(\w+\.csv)`[^`]*```csv\n(.*?)```", text, re.DOTALL):
        Path(name).write_text(table, encoding="utf-8")
    _, *steps = "".join(re.findall(r"```console\n(.*?)```", text, re.DOTALL)).split("$ ckverify ")
    assert len(steps) == text.count("\n$ ") > 0
    for step in steps:
        command, _, shown = step.partition("\n")
        status, out, _ = ckverify(*shlex.split(command))
        assert status == 0, command
        assert out.startswith(shown.removesuffix("...\n")) if shown.endswith("\n...\n") else out == shown, out
