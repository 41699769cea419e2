"""Section 1: the equations of motion, the mutation scheme and the maximum principle."""

from collections.abc import Iterator
from itertools import product

import sympy

from verify.auditing.certified import infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case
from verify.auditing.paper import model, theorems
from verify.auditing.paper.instances import entries, equilibria
from verify.auditing.records import by

SPIKE = "All(r(x) = (1 if x = 1/2 else 0), x, 0, 1)"


def _populations() -> Iterator[Case]:
    """Two alleles, with the diagonal of the rates taken from the columns, and from the rows."""
    fitness, frequencies = sympy.Matrix([3, 1]), sympy.Matrix([1, 3]) / 4
    for diagonal in ((-1, -2), (-2, -1)):
        rates = sympy.Matrix([[diagonal[0], 2], [1, diagonal[1]]])
        names = entries(m=fitness, p=frequencies, rate=rates, Mutation=rates, M=sympy.diag(*fitness), I=sympy.eye(2))
        label = f"m = (3, 1), p = (1/4, 3/4) and the rates {rates.tolist()}"
        yield Case(label, names={**names, "N": 1, "mbar": fitness.dot(frequencies)})


def _sequences() -> Iterator[Case]:
    """Each sequence of 0s and 1s, with its rate into a class found by flipping one site after another."""
    for sites in product((0, 1), repeat=3):
        reached = [sum(sites) + 1 - 2 * site for site in sites]
        rates = {(to, sum(sites)): reached.count(to) - 3 * (to == sum(sites)) for to in range(-1, 5)}
        names = {"N": 3, "mu": 5, "rate[]": lambda *place, rates=rates: 5 * rates[place]}
        yield Case("each sequence of 3 sites, at μ = 5", names=names, letters={"j": sum(sites)})


part = Part("1", "Section 1", model.DYNAMICS, "N >= 1", _populations)
PARTS = [part]

part.skip("The summary of the method and of its results", "Restates what later sections claim.", at="abstract")
part.claim(
    "eq-1.1",
    "With the diagonal rates as printed, the right-hand sides of (1.1) must add up to 0, to keep the total at 1:",
    "All(rate[i, i] = -SumExcept(rate[i, j], j, i), i, 0, N)",
    "Sum((m[i] - mbar)*p[i] + Sum(rate[i, j]*p[j], j, 0, N), i, 0, N) = 0",
    by(theorems.CONSERVED),
    at="(1.1)",
    corrected_hypotheses="All(rate[i, i] = -SumExcept(rate[j, i], j, i), i, 0, N)",
    note="The indices in the definition of μ_ii are transposed. As μ_ij is the rate from j to i, the sum must run over "
    "μ_ji. The schemes (1.3) and (2.7) and the matrix Q all use the correct form, so no result is affected.",
)
part.claim(
    "eq-1.2",
    "The matrix form is the same system as (1.1):",
    "0 <= i <= N",
    "((M - mbar*I)*p + Mutation*p)[i] = (m[i] - mbar)*p[i] + Sum(rate[i, j]*p[j], j, 0, N)",
    by(theorems.MATRIX_FORM),
    at="(1.2)",
)
part.claim(
    "section-1-shift",
    "Adding one constant to every fitness leaves the system unchanged:",
    "0 <= i <= N",
    "m[i] + c - Sum((m[j] + c)*p[j], j, 0, N) = m[i] - mbar",
    by(theorems.SHIFT),
    at="after (1.2)",
)
part.skip("The model has no lethal mutations", "A remark on the model: each fitness is finite.", at="after (1.2)")
part.claim(
    "section-1-attraction",
    "With the diagonal rates as meant, one positive equilibrium attracts every population:",
    "All(rate[i, i] = -SumExcept(rate[j, i], j, i), i, 0, N); irreducible(Mutation); 0 <= i <= N",
    "Limit(trajectory(i, t), t, oo) = quasispecies[i] > 0",
    by(theorems.ATTRACTS),
    at="after (1.2)",
)
part.under(model.EQUILIBRIUM, model.FINITE, equilibria).claim(
    "section-1-equilibrium",
    "Its eigenvalue is the mean fitness. For the scheme (1.3), and divided by N,",
    "",
    "rbar_N = Sum(r[j]*p[j], j, 0, N)",
    by(theorems.MEAN_FITNESS),
    at="after (1.2)",
)
part.skip("Two schemes without reverse mutation", "Definitions from other work, not used again.", at="before (1.3)")
part.under(model.SITES, model.FINITE, _sequences).claim(
    "eq-1.3",
    "If each site flips at the rate μ, the classes of sequences with j ones mutate at the rates",
    "0 <= j <= N",
    "rate[j - 1, j] = mu*j; rate[j + 1, j] = mu*(N - j); rate[j, j] = -mu*N",
    by(theorems.FLIPS),
    at="(1.3)",
)
part.skip(
    "The additive landscape with any slope M has a closed form",
    "See the claims on Example 3.6, to which it reduces by a shift and a change of the time unit.",
    at="after (1.3)",
)
part.skip("No simple closed form is known for finite N", "A statement about the literature.", at="after (1.3)")
part.skip("The equivalence with an Ising quantum chain", "Cited from other work, with no formula.", at="before (1.4)")
part.under(model.PROFILE, "mu > 0", lambda: [infinite("central-peak", SPIKE, "1")]).claim(
    "eq-1.4",
    "By the maximum principle the mean fitness tends to",
    "",
    "rbar = Sup(r(x) - mu*(1 - 2*sqrt(x*(1 - x))), x, 0, 1)",
    by(theorems.MAXIMUM_PRINCIPLE),
    at="(1.4)",
    unsaid="continuous(r)",
    note="The formula is quoted without a hypothesis on r. One is needed, as the paper itself shows in Example 3.8, "
    "and continuity is enough.",
)
part.skip("The survey of earlier solutions, and the aim of the paper", "History and citations.", at="after (1.4)")
