"""Each kind of claim as LaTeX to quote in a paper, with its bounds as they stand in the certificate."""

import re
from collections.abc import Mapping
from typing import Any

from verify.certificate.document import Certificate
from verify.certificate.kinds import ConjectureCertificate, EquilibriumCertificate
from verify.checker.asymptotic.conjecture import REASONS
from verify.checker.asymptotic.tails import class_name
from verify.finite.remarks import is_reducible
from verify.model.kinds import MODELS
from verify.numerics.exact import exact
from verify.numerics.interval import Interval
from verify.report.conjecture import beyond_the_formulas
from verify.report.latex import SYMBOLS, bounds, display, number, prose, verbatim
from verify.report.limit import empties, polynomial
from verify.report.quantities import LAWS, single_numbers
from verify.report.subject import NOTHING, Given, Subject

_PROVES = r"a certificate from \texttt{crow-kimura-verify} proves that"
_PAPER = "arXiv:1408.4417"
# Any other number goes by its label.
_SYMBOLS = {
    "rate": r"N\,(\mbox{mean fitness} - \mbox{limit})",
    "root_rate": r"\sqrt{N}\,(\mbox{mean fitness} - \mbox{limit})",
    "threshold": r"\mu_c",
    "paper_threshold": r"\mu^*",
    "ratio": "q",
    "ratio_back": r"q_{\mathrm{back}}",
}
_LEGENDS = {
    "least": "The least and the greatest are those of the two extreme models.",
    "spectral_gap": "The spectral gap is the greatest eigenvalue less the second.",
    "bulk": "The bulk consists of the classes whose frequencies are listed.",
    "ancestral_frequencies": "Here $p_i$ is the frequency of class $i$, and $a_i$ its ancestral frequency.",
    "threshold": r"Here $\mu_c$ is the error threshold.",
    "paper_threshold": rf"The threshold (3.8) of {_PAPER} is $\mu^*$.",
    "ratio": "From one class to the next above the centre, the limit of the frequency falls by the factor $q$.",
    "ratio_back": r"Below the centre the factor is $q_{\mathrm{back}}$.",
    "mutant_fraction": "For every $N$ the law is binomial, with the mutant fraction as its parameter.",
}


def sentence(certificate: Certificate, given: Given = NOTHING) -> str:
    write = _KINDS.get(certificate.kind, _equilibrium)
    return "\n".join(write(certificate, Subject(certificate, given)))


def _opening(subject: Subject) -> str:
    """For the model with these parameters."""
    ends = subject.landscapes
    scale = "" if subject.eigen else "unscaled " if subject.reads_unscaled else "scaled "
    read = verbatim(ends[0]) if len(ends) == 1 else "anywhere between {} and {}".format(*map(verbatim, ends))
    asides = [f"read from {verbatim(subject.name)}"] if subject.name and subject.name not in ends else []
    asides += (
        [f"on {subject.genotypes}"] if subject.genotypes else ["where $x = i/N$"] * bool(re.search(r"\bx\b", ends[0]))
    )
    asides += ["in full in the certificate"] * any("more]" in end or "...:" in end for end in ends)
    parts = [f"{scale}fitness {read}" + f" ({'; '.join(asides)})" * bool(asides)]
    parts += [f"$N = {number(subject.corners[0]['N'])}$"] if subject.N else []
    for name, values in subject.rates.items():
        low, high = (number(value).replace("* ", "").replace("mu", r"\mu") for value in (values[0], values[-1]))
        if len(values) == 1:
            parts.append(f"${SYMBOLS[name]} = {low}$")
        else:
            parts.append(rf"${low} \le {SYMBOLS[name]} \le {high}$" + r" in proportion to $\mu$" * (name != "mu"))
    parts += ["the mutation rates that the certificate lists by class"] * subject.by_class
    listed = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
    model = "Eigen's" if subject.eigen else "the Crow--Kimura"
    return f"For {model} model with {listed},"


def _rows(claim: Mapping[str, Any], subject: Subject) -> list[str]:
    numbers = single_numbers(claim, subject.unscaled_by)
    rows = [bounds(_SYMBOLS.get(name, rf"\mbox{{{label}}}"), interval) for name, label, interval in numbers]
    for law in LAWS:
        for entry in claim.get(law, ()):
            if law == "genotypes":
                symbol = rf"p(\mbox{{{verbatim(entry['genotype'])}}})"
            else:
                i = class_name(int(exact(entry["class"], "a class")), subject.central)
                symbol = f"{'p' if law == 'frequencies' else 'a'}_{{{i}}}"
            rows.append(bounds(symbol, Interval.from_json(entry)))
    return rows


def _bounds(claim: Mapping[str, Any], subject: Subject) -> list[str]:
    return [display(_rows(claim, subject)), *(legend for name, legend in _LEGENDS.items() if claim.get(name))]


def _as_N_grows(subject: Subject) -> str:
    return rf"as $N \to \infty${' through even values' * subject.central}"


def _equilibrium(certificate: EquilibriumCertificate, subject: Subject) -> list[str]:
    several = is_reducible(MODELS[certificate.kind].from_json(certificate.model), certificate.witness)
    where = "at any equilibrium with the greatest mean fitness" if several else "at equilibrium"
    lines = [_opening(subject), f"{_PROVES} {where}", *_bounds(certificate.claim, subject)]
    if "fittest" in certificate.claim:
        origin = verbatim(certificate.claim["fittest"])
        lines.append(f"Here $p_i$ is the total frequency at the distance $i$ from {origin}, a fittest genotype.")
    return lines


def _limit(certificate: Certificate, subject: Subject) -> list[str]:
    claim = {**certificate.claim, **({"frequencies": []} if empties(certificate) else {})}
    lines = [_opening(subject), f"{_PROVES} in the limit {_as_N_grows(subject)}", *_bounds(claim, subject)]
    if phase := claim.get("phase"):
        lines.append("There is no error threshold." if phase == "no-threshold" else f"The phase is {phase}.")
    if empties(certificate):
        lines.append("The frequency of every fixed class tends to 0.")
    elif claim.get("paper_formulas") == "unsettled":
        lines.append("The frequencies are not proved to converge: their bounds hold for every limit point.")
    return lines


def _converge(certificate: Certificate, subject: Subject) -> list[str]:
    lengths = rf"every {'even ' * subject.central}$N \ge {number(subject.model['from_N'])}$"
    return [_opening(subject), f"{_PROVES} at equilibrium, for {lengths},", *_bounds(certificate.claim, subject)]


def _threshold(certificate: Certificate, subject: Subject) -> list[str]:
    if "phase" in certificate.claim:
        return [_opening(subject), f"{_PROVES} {_as_N_grows(subject)} there is no error threshold."]
    if "level" not in subject.model:
        return [_opening(subject), f"{_PROVES} {_as_N_grows(subject)}", *_bounds(certificate.claim, subject)]
    level = Interval.from_json(dict.fromkeys(("lower", "upper"), subject.model["level"]))
    goal = f"{'scaled ' * (not subject.eigen)}mean fitness ${number(subject.model['level'])}$"
    if subject.unscaled_by:
        goal += f" (unscaled, ${number(level.times(subject.unscaled_by).to_json()['lower'])}$)"
    among = ", among those at which copies are at least as faithful as chance," * subject.eigen
    each = "for each such landscape " * (len(subject.corners) > 1)
    claimed = display([bounds(r"\mu", certificate.threshold)])
    return [_opening(subject), rf"{_PROVES} {each}exactly one $\mu${among} gives the {goal}, and that", claimed]


def _conjecture(certificate: ConjectureCertificate, subject: Subject) -> list[str]:
    remark, lemma = certificate.claim["remark_3_4"], certificate.claim["lemma_3_10"]
    lines = [
        _opening(subject),
        rf"a certificate from \texttt{{crow-kimura-verify}} gives these verdicts on {_PAPER}.",
        f"Remark~3.4 is {remark['verdict']}: {prose(REASONS[remark['reason']][1])}.",
    ]
    if remark.get("bounds"):
        rows = [
            rf"& p_{{{bound['class']}}} & {{}} \le {number(bound['constant'])} \, N^{{-{bound['exponent']}}}"
            for bound in remark["bounds"]
        ]
        lines += [rf"For every $N \ge {remark['peak']}$,", display(rows)]
    if beyond := beyond_the_formulas(certificate):
        lines.append(r"The formulas of Lemma~3.10 do not apply, since $\mu \ge \mu^*$.")
    else:
        lines.append(f"The prediction of Lemma~3.10 is {lemma['verdict']}: {prose(REASONS[lemma['reason']][1])}.")
    if "mean_fitness" in lemma:
        what = "In the limit" if "limit" in certificate.witness else "At every limit point"
        rows = _rows({name: value for name, value in lemma.items() if name != "gap"}, subject)
        if not beyond:
            rows.insert(1, bounds(r"\mbox{prediction}", Interval.of(certificate.lemma_3_10["predicted"])))
        lines += [f"{what} {_as_N_grows(subject)}", display(rows)]
        lines += [_LEGENDS[name] for name in ("threshold", "paper_threshold") if name in lemma]
    return lines


def _series(certificate: Certificate, subject: Subject) -> list[str]:
    claim, model = certificate.claim, certificate.model
    opening = f"In the notation of the appendix of {_PAPER},"
    if "C" in claim:
        matrices = {"C": claim["C"]} | ({f"F({number(model['u'])})": claim["F"]} if "F" in claim else {})
        shown = (rf"\[{name} = \left({_matrix(rows)}\right)\]" for name, rows in matrices.items())
        return [f"{opening} for $N = {number(model['N'])}$,", _PROVES, *shown]
    if "formula" in claim:
        formula = re.sub(r"\^(\d+)", r"^{\1}", polynomial(certificate.formula, "/A"))
        return [opening, rf"{_PROVES} for every $A \ge 1$", f"$b^{{({2 * certificate.k})}}_{{A,A}} = {formula}$."]
    terms = claim.get("terms", [claim] * ("k" in claim))
    rows = [f"& b^{{({2 * exact(term['k'], 'k')})}}_{{A,A}} & {{}} = {number(term['value'])}" for term in terms]
    rate = rf" and $\mu = {number(model['mu'])}$" if "mu" in model else ""
    heading = f"{opening} for the central peak with $N = 2A = {number(model['N'])}${rate},"
    return [heading, _PROVES, display(rows + _rows(claim, subject))]


def _matrix(rows: list[list[str]]) -> str:
    body = " \\\\\n".join("  " + " & ".join(map(number, row)) for row in rows)
    return f"\\begin{{array}}{{{'r' * len(rows)}}}\n{body}\n\\end{{array}}"


_KINDS: dict[str, Any] = {
    "limit": _limit,
    "maximum-principle": _limit,
    "converge": _converge,
    "threshold": _threshold,
    "conjecture": _conjecture,
    "series": _series,
}
