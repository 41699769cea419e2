"""Which column of a table is which, by the names in its header."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from verify.reading.options import Options


def _spellings(words: str, symbols: str) -> list[str]:
    return [word + symbol for word in words.split() for symbol in ["", *symbols.split()]]


_COUNTS = " ".join(a + b for a in ("", "n", "num", "no", "noof", "numberof") for b in ("mut", "muts", "mutations"))
_RATES = "growthrate malthusianfitness malthusianparameter unscaledfitness"
_MEASURES = "relativefitness relfitness absolutefitness meanfitness logfitness wrightianfitness"
# A name gives way to those of an earlier rank. They have no spaces or punctuation, so "Fitness (r_i)" is "fitnessri".
_RANKS: list[dict[str, list[str]]] = [
    {
        "class": _spellings("class classes hammingclass hammingdistance", "i k"),
        "fitness": [*_spellings("fitness scaledfitness", "ri r"), "ri", "r"],
        "forward": [*_spellings("forward forwardrate", "fi f"), "fi"],
        "backward": [*_spellings("backward backwardrate", "bi b"), "bi"],
    },
    {"class": ["i", "k"]},  # beside a class in words, these are a row number or a parameter
    {
        "genotype": ["genotype", "genotypes", "sequence", "sequences"],
        "class": [
            *_spellings(f"{_COUNTS} mutationcount mutationnumber mutationclass errorclass distance hamming", "i k d n"),
            "hammingdistanced",
        ],
        "fitness": [*_spellings(f"{_RATES} {_MEASURES}", "m mi r ri w wi"), *_spellings("fitnessm fitnessw", "i")],
    },
    {"class": ["d", "hd"], "fitness": ["m", "mi", "w", "wi"]},
]
_RELEASED = 2  # ranks that version 1.0 knew
_ROLES = {name: (role, rank) for rank, roles in enumerate(_RANKS) for role, names in roles.items() for name in names}
_IGNORED = re.compile(r"(?!^[-−])[^\w%/*^+√±]|_")  # what is left would make another quantity of it, as in -fitness
_UNSCALED = re.compile(r"malthusian|growthrate|unscaled|mi?$")


def plain(cell: str) -> str:
    return _IGNORED.sub("", unicodedata.normalize("NFKC", cell[:200]).casefold().strip())


def suggests_unscaled(name: str) -> bool:
    return plain(name) in _ROLES and bool(_UNSCALED.search(plain(name)))


@dataclass(frozen=True)
class Names:
    """The names that count: those `chosen` by option for a role, and either all the known ones or the released ones."""

    chosen: dict[str, str]
    released: bool

    @classmethod
    def in_turn(cls, options: Options) -> list["Names"]:
        """A table that the released names can read must read the same for ever, so they are tried first."""
        given = {"class": options.class_column, "fitness": options.fitness_column, "error": options.error_column}
        chosen = {role: name.strip() for role, name in given.items() if name is not None}
        return [cls(chosen, released=True), cls(chosen, released=False)]

    def columns(self, cells: Sequence[str]) -> dict[str, list[int]]:
        """For each role that these cells name, the positions that name it best."""
        names = list(map(plain, cells))
        found = {
            role: positions
            for role, wanted in self.chosen.items()
            if (
                positions := [k for k, cell in enumerate(cells) if wanted in (cell.strip(), cell.strip('" '))]
                or [k for k, name in enumerate(names) if name and name == plain(wanted)]
            )
        }
        taken = {k for positions in found.values() for k in positions}
        known = [(*_ROLES[name], k) for k, name in enumerate(names) if name in _ROLES and k not in taken]
        known = [
            (role, rank, k)
            for role, rank, k in known
            if role not in self.chosen and not (self.released and rank >= _RELEASED)
        ]
        if "class" in self.chosen or any(entry[:2] == ("class", 0) for entry in known):
            known = [entry for entry in known if entry[0] != "genotype"]
        elif any(role == "genotype" for role, _, _ in known):
            # Beside genotypes, a count of mutations is an extra column, and a single letter is likely a site.
            known = [(role, rank + 9 * (len(names[k]) < 3), k) for role, rank, k in known if role != "class"]
        best = {role: rank for role, rank, _ in sorted(known, reverse=True)}
        for role, rank, k in known:
            if rank == best[role]:
                found.setdefault(role, []).append(k)
        return found
