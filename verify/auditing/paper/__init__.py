"""The claims of Semenov and Novozhilov (arXiv:1408.4417), in the order and with the numbering of the paper.

Displayed formulas stand as printed, not as meant. The sentences are our own, as is the formula for a claim in words.
"""

from importlib import import_module

from verify.auditing.claims import Part

_MODULES = (
    *("introduction", "approach", "peaks", "geometric", "additive", "ramp", "central_peak", "general", "thresholds"),
    *("approach_a", "approach_b", "figures"),
)
PARTS: list[Part] = [part for name in _MODULES for part in import_module(f"{__name__}.{name}").PARTS]
CLAIMS = {claim.id: claim for part in PARTS for claim in part.claims}

# Everything that the paper numbers, for the table of coverage.
NUMBERED = (
    *(f"({section}.{n})" for section, last in (("1", 4), ("2", 7), ("3", 9), ("A", 3)) for n in range(1, last + 1)),
    *("Remark 2.1", "Example 3.1", "Example 3.2", "Example 3.3", "Remark 3.4"),
    *(f"Example 3.{n}" for n in range(5, 10)),
    *("Lemma 3.10", "Remark 3.11", "Corollary 3.12", "Corollary 3.13", "Remark 3.14", "Appendix A.1", "Appendix A.2"),
    *(f"Figure {n}" for n in range(1, 8)),
)

# The findings that bear on the paper's conclusions. Reports put them first.
HEADLINES = ("remark-3.14", "section-2-delocalised-fitness", "example-3.7-poisson")
