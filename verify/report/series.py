"""What `ckverify series` prints."""

from fractions import Fraction

from verify.certificate import Certificate, Interval
from verify.model.numbers import readable, text
from verify.report.limit import polynomial
from verify.report.terminal import table

_LONGEST = 100  # characters of an exact number in a table
_ELSEWHERE = "Long numbers are shown as enclosures; --json and -o give them exactly."


def describe_series(certificate: Certificate) -> str:
    claim, model = certificate.claim, certificate.model
    if "C" in claim:
        lines = [f"Approach A for N = {model['N']}, exactly:", "C =", table(claim["C"])]
        return "\n".join(lines + ([f"F({model['u']}) =", table(claim["F"])] if "F" in claim else []))
    if "formula" in claim:
        formula = polynomial(certificate.formula, "/A")
        return f"For every A >= 1, exactly:\n  b^({2 * certificate.k}) = {formula}"

    lines = [f"Proved for the central peak with A = {readable(int(model['N']) // 2)}:"]
    terms = certificate.terms if "terms" in claim else [{n: getattr(certificate, n) for n in claim}] * ("k" in claim)
    if terms:
        rows = [(term["k"], _show(term["value"]), _show(term["distance"])) for term in terms]
        lines.append(table([("k", "b^(2k)", "b^(2k) - C(2k,k)/4^k"), *rows]))
        lines += [_ELSEWHERE] * any("[" in value + distance for _, value, distance in rows)
    if "mean_fitness" in claim:
        lines.append(f"  mean fitness at mu = {model['mu']}, from the series: {certificate.mean_fitness}")
    return "\n".join(lines)


def _show(value: Fraction) -> str:
    fraction = text(value.numerator) + f"/{text(value.denominator)}" * (value.denominator > 1)
    return fraction if len(fraction) <= _LONGEST else str(Interval.outward(value, value, 15))
