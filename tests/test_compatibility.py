"""A program written against a release keeps working."""

from pathlib import Path

from released_interface import facts

RECORDS = sorted((Path(__file__).parent / "frozen").glob("interface-*.txt"))


def test_every_recorded_fact_still_holds(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    recorded = [line for record in RECORDS for line in record.read_text(encoding="utf-8").splitlines()]
    today = set(facts())
    assert len(recorded) > 500
    assert [fact for fact in recorded if fact not in today] == []
