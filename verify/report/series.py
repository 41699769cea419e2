"""What `ckverify series` prints."""

from verify.certificate.kinds import SeriesCertificate
from verify.checker.arithmetic import Arithmetic
from verify.checker.reading import rational
from verify.numerics.exact import readable
from verify.numerics.interval import Interval
from verify.report.limit import polynomial
from verify.report.terminal import table

_LONGEST = 100  # characters of an exact number in a table
_DIGITS = 15  # of a longer one's enclosure
_ELSEWHERE = "Long numbers are shown as enclosures; --json and -o give them exactly."


def describe_series(certificate: SeriesCertificate) -> str:
    claim, model = certificate.claim, certificate.model
    if "C" in claim:
        lines = [f"Approach A for N = {model['N']}, exactly:", "C =", table(claim["C"])]
        return "\n".join(lines + ([f"F({model['u']}) =", table(claim["F"])] if "F" in claim else []))
    if "formula" in claim:
        formula = polynomial(certificate.formula, "/A")
        return f"For every A >= 1, exactly:\n  b^({2 * certificate.k}) = {formula}"

    lines = [f"Proved for the central peak with A = {readable(int(model['N']) // 2)}:"]
    terms = claim["terms"] if "terms" in claim else [claim] * ("k" in claim)
    if terms:
        rows = [(term["k"], _show(term["value"]), _show(term["distance"])) for term in terms]
        lines.append(table([("k", "b^(2k)", "b^(2k) - C(2k,k)/4^k"), *rows]))
        lines += [_ELSEWHERE] * any("[" in value + distance for _, value, distance in rows)
    if "mean_fitness" in claim:
        lines.append(f"  mean fitness at mu = {model['mu']}, from the series: {certificate.mean_fitness}")
    return "\n".join(lines)


def _show(numeral: str) -> str:
    """From the stated text, since making a Fraction of a long decimal takes quadratic time."""
    if len(numeral) <= 4 * _LONGEST:  # as a decimal, a fraction is at most 3.4 times as long
        fraction = str(rational(numeral, "a term"))
        if len(fraction) <= _LONGEST:
            return fraction
    return str(Interval(*Arithmetic(_DIGITS).read(numeral)))
