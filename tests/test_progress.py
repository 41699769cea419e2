import re
import threading

import pytest

import verify
from verify import progress


@pytest.fixture
def bars(monkeypatch):
    drawn = []
    monkeypatch.setattr(progress, "_draw", lambda job, _: drawn.append(job))
    return drawn


@pytest.mark.parametrize(
    "arguments",
    [
        ["certify", "geometric:1/2", "-N", 3000, "--mu", 2],
        ["limit", "single-peak", "--mu", "1/2", "--classes", "0:499"],
        ["conjecture", "1,2,0...", "--mu", "1/2", "--lengths", "10,100"],
    ],
)
def test_a_job_has_one_bar(arguments, bars, ckverify):
    assert ckverify(*arguments)[0] == 0
    assert [(job.label, job.done > 0) for job in bars if job.label not in ("writing", "locating the population")] == [
        ("proving", True)
    ]


def test_a_function_shows_none(bars):
    verify.certify("geometric:1/2", 3000, 2)
    assert bars == []


def test_the_outer_loop_counts_and_the_clock_runs_through_silent_work(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    printed = ""
    with progress.showing():
        for point in progress.track(range(3), "points", 3):
            list(progress.track(range(50), "classes", 50))
            while "points" not in printed:
                threading.Event().wait(0.01)
                printed += capsys.readouterr().err
            assert progress._running[0].done == point
    assert re.search(r"points: +0%.* 0/3", printed) and not progress._running
