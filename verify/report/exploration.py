"""What `ckverify explore` prints."""

from verify.conjectures.exploration import OUTCOMES, Search
from verify.report.terminal import table


def describe_search(search: Search, saved: bool) -> str:
    held, violated, _, _ = search.outcomes.values()
    lines = [f"Statement ({search.statement}): {search.wording}."]
    if violated:
        lines.append(f"Refuted: violated in {violated:,} of {held + violated:,} certified cases.")
    elif held:
        lines.append(f"No violation in {held:,} certified cases. This is evidence, not a proof.")
    else:
        lines.append("Undecided: no case was certified either way.")
    for hit in search.counterexamples:
        lines += ["", f"Counterexample: {hit.description}"]
        lines.append(table([("shrunk from", hit.shrunk_from)] + [("certificate", hit.file_name)] * saved))
    rows: list[tuple[str, ...]] = []
    for aspect, groups in search.coverage.items():
        rows += [("",), (aspect, *OUTCOMES)]
        rows += [(f"  {group}", *(f"{counts[name]:,}" for name in OUTCOMES)) for group, counts in groups.items()]
    return "\n".join([*lines, "", f"Covered, with seed {search.seed}:", table(rows[1:])])
