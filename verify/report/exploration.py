"""What `ckverify explore` prints."""

from verify.conjectures.exploration import OUTCOMES, Search
from verify.report.latex import verbatim
from verify.report.sentences import sentence
from verify.report.terminal import table


def search_in_latex(search: Search) -> str:
    if not search.counterexamples:
        return "% The search found no counterexample. That is no proof, so there is nothing to quote."
    heading = f"A counterexample to the statement {verbatim(search.statement)}."
    return "\n\n".join(f"{heading}\n{sentence(hit.certificate)}" for hit in search.counterexamples)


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
