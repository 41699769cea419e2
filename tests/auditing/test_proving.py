"""Nothing is proved without a reason: each true line has a false or undefined neighbour."""

import pytest

from verify.auditing.paper import model
from verify.auditing.paper.approach_a import BY_EIGENVECTORS
from verify.auditing.proving import obstacle
from verify.auditing.records import Fact, by
from verify.errors import InputError


def proved(hypotheses, formula, setting=model.NUMBERS, proof=None):
    return not obstacle(Fact(setting, hypotheses, formula, proof=proof or by()))


@pytest.mark.parametrize(
    ("enough", "too_little", "formula"),
    [
        ("x != 0", "x >= 0", "x/x = 1"),
        ("x > 0", "x^n != 0", "x/x = 1"),
        ("x > 0", "", "sqrt(x^2) = x"),
        ("x >= 0", "", "sqrt(x)^2 = x"),
        ("x < 0", "x > 0", "sqrt(x^2) = -x"),
        ("x > 0; t > 0", "x*t > 0", "(x*t)^s = x^s*t^s"),
        ("n >= 1; x = 0", "n >= 0; x = 0", "x^n = 0"),
        ("n >= 0; x = 0", "n >= -1; 0 = 2*x", "x^(n + 1) = 0"),
        ("n > 0", "x > 0", "n >= 1"),
        ("x >= 1", "x > 0", "x >= 1"),
        ("0 < x < 1; -1 <= s <= 1", "0 < x <= 1; -1 <= s <= 1", "x*s < 1"),
        ("0 < x < sqrt(2)", "x < sqrt(2)", "x^2 < 2"),
        ("0 < q < 1; n >= 1", "0 < q < 1; n >= 0", "q^n < 1"),
        ("-1 < x < 1", "-1 <= x < 1", "Sum(x^n, n, 0, oo) = 1/(1 - x)"),
        ("n >= 0", "n >= -1", "Sum(binomial(n, k)*x^k, k, 0, n) = (1 + x)^n"),
        ("n >= -1", "n >= -2", "Sum(p[j], j, 0, n + 1) = Sum(p[j], j, 0, n) + p[n + 1]"),
        ("-1 < x < 1", "-1 <= x < 1", "Limit(x^n, n, oo) = 0"),
        ("x > 0", "x >= 0", "Limit(n/(x*n + 1), n, oo) = 1/x"),
        ("All(r[j] = 0, j, 0, oo); n >= 0", "All(r[j] = 0, j, 1, oo); n >= 0", "r[n] = 0"),
        ("All(r[j] = 0, j, 0, oo)", "All(r[j] = 0, j, 0, 9)", "All(r[j] <= 0, j, 0, oo)"),
        ("All(P(x) = x^2, x, -oo, oo)", "P(1) = 1", "P'(1) = 2"),
        ("All(P(x) = x, x, -1, 1)", "All(P(x) = x, x, 0, 1)", "P'(0) = 1"),
        ("t = 1", "t = 3/2", "Sup(x*(t - x), x, 0, 1) = t/2 - 1/4"),
        ("0 = x*p[0]; x > 0", "0 = x*p[0]", "p[0] = 0"),
    ],
)
def test_a_hypothesis_is_needed(enough, too_little, formula):
    assert proved(enough, formula)
    assert not proved(too_little, formula)


@pytest.mark.parametrize(
    "formula",
    [
        "1/0 = 1/0",
        "oo = oo",
        "Sum(p[n], n, 0, oo) = Sum(p[n], n, 0, oo)",
        "Sum(p[j], j, 0, 3) = Sum(p[i], j, 0, 3)",
        "Sum(Sum(p[i]*r[j], i, 0, j), j, 0, N) = Sum(Sum(p[i]*r[i], i, 0, j), j, 0, N)",
        "Sum(1/(j - 3), j, 0, N) = Sum(1/(j - 3), j, 0, N)",
        "Limit(p[n], n, oo) = p[n]",
        "Limit((-1)^n, n, oo) = 1",
        "Derivative(abs(x), x, 0) = 0",
        "P(s) = P(t)",
        "continuous(r)",
        "",
    ],
)
def test_what_is_false_or_has_no_value_is_not_proved(formula):
    assert not proved("N >= 1", formula)


def test_induction_needs_its_start():
    recurrence = "p[0] = 1; All(p[j] = 2^j, j, 5, oo)"
    assert proved(f"{recurrence}; n >= 5", "p[n] = 2^n", proof=by(induction=("n", "5")))
    assert not proved(f"{recurrence}; n >= 0", "p[n] = 2^n", proof=by(induction=("n", "5")))
    assert not proved(f"{recurrence}; n >= 0", "p[n] = 2^n", proof=by(induction=("n", "0")))


@pytest.mark.parametrize(
    ("formula", "true"),
    [
        ("S*B = B*S", True),
        ("R*M = M*R", True),
        ("C*C*S = S*C*C", True),
        ("R*S = S*R", False),
        ("C*S = S*C", False),
        ("S^-1*S = I", False),
        ("(R*S)^2 = R^2*S^2", False),
        ("B - 1 = S", False),
        ("p*R = R*p", False),
        ("R*p = R*v", False),
    ],
)
def test_matrices_do_not_commute(formula, true):
    assert proved("N >= 1", formula, model.MATRICES, BY_EIGENVECTORS) is true


def test_a_name_that_depends_on_a_letter_is_not_read_at_another_value_of_it():
    assert not proved("All(r[j] = q^j, j, 0, oo)", "Derivative(r[1], q, 1/2) = 0")
    assert proved(model.FINITE, "Sum(p[0], n, 1, 2) = 2*p[0]", model.EQUILIBRIUM)
    assert not proved(model.FINITE, "Sum(p[0], N, 1, 2) = 2*p[0]", model.EQUILIBRIUM)


@pytest.mark.parametrize("text", ["mu", "mu = ", "Sum(p[i], i) = 1", "p.x = 1", "mu < 1 or mu > 2", "True = 1"])
def test_a_text_outside_the_notation_is_refused(text):
    with pytest.raises(InputError):
        proved("", text)
