"""Section 1: the equations of motion, the mutation scheme and the maximum principle."""

from collections.abc import Iterator
from itertools import product

import sympy

from verify.auditing.certified import finite, infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case, written
from verify.auditing.paper import theorems
from verify.auditing.paper.model import p
from verify.auditing.symbols import mu

part = Part("1", "Section 1")
PARTS = [part]


def _populations() -> Iterator[Case]:
    """Arbitrary fitness, rates and frequencies, subject only to the conventions under (1.1)."""
    m, free = sympy.Function("m"), sympy.Function("rate")
    for size in (2, 3):
        classes = range(size)
        rates = sympy.Matrix(size, size, lambda i, j: 0 if i == j else free(i, j))
        rates -= sympy.diag(*(sympy.ones(1, size) * rates))
        frequencies = sympy.Matrix([1 - sum(map(p, classes[1:])), *map(p, classes[1:])])
        names = {"M": sympy.diag(*map(m, classes)), "I": sympy.eye(size), "Mutation": rates, "rate": rates}
        names |= {"N": sympy.Integer(size - 1), "p": frequencies, "mbar": sum(names["M"] * frequencies)}
        yield from Case(f"N = {size - 1}", names).over(i=classes)


def _sequences() -> Iterator[Case]:
    """Each sequence of 0s and 1s, with its rate into a class found by flipping one site after another."""
    for length in range(1, 5):
        for sites in product((0, 1), repeat=length):
            reached = [sum(sites) + 1 - 2 * site for site in sites]
            names = {"rate": lambda to, source, ends=reached: mu * (ends.count(to) - len(ends) * (to == source))}
            yield from Case(f"N = {length}", names).over(N=[length], j=[sum(sites)])


_ARBITRARY = "Expanded with arbitrary fitness values, rates and frequencies."

part.skip("The summary of the method and of its results", "Restates what later sections claim.", at="abstract")
part.claim(
    "eq-1.1",
    "The replicator-mutator equation keeps the total frequency at 1, since its right-hand sides add up to 0:",
    "Sum((m[i] - mbar)*p[i] + Sum(rate[i, j]*p[j], j, 0, N), i, 0, N) = 0",
    written(theorems.MOTION, _ARBITRARY, _populations),
    at="(1.1)",
)
part.claim(
    "eq-1.2",
    "The matrix form is the same system as (1.1):",
    "((M - mbar*I)*p + Mutation*p)[i] = (m[i] - mbar)*p[i] + Sum(rate[i, j]*p[j], j, 0, N)",
    written(theorems.MOTION, _ARBITRARY, _populations),
    at="(1.2)",
)
part.claim(
    "section-1-shift",
    "Adding one constant to every fitness leaves the system unchanged:",
    "m[i] + c - Sum((m[j] + c)*p[j], j, 0, N) = m[i] - mbar",
    written(theorems.MOTION, _ARBITRARY, _populations),
    at="after (1.2)",
)
part.skip("The model has no lethal mutations", "A remark on the model: each fitness is finite.", at="after (1.2)")
part.claim(
    "section-1-equilibrium",
    "If the mutation matrix is irreducible, one positive equilibrium attracts every population. Its eigenvalue is the "
    "mean fitness:",
    "rbar_N = Sum(r[j]*p[j], j, 0, N)",
    written(
        theorems.PERRON,
        "The eigenvalue and the frequencies are certified.",
        lambda: [finite("3,-1,2,0", 3, "1/2").also(r=lambda j: (3, -1, 2, 0)[j])],
    ),
    at="after (1.2)",
    coq=theorems.COQ_EXISTENCE,
)
part.skip("Two schemes without reverse mutation", "Definitions from other work, not used again.", at="before (1.3)")
part.claim(
    "eq-1.3",
    "If each of N sites flips at rate μ, then the classes of sequences with j ones mutate at the rates",
    "rate[j - 1, j] = mu*j; rate[j + 1, j] = mu*(N - j); rate[j, j] = -mu*N",
    written(theorems.SITES, "The flips of every sequence are counted.", _sequences),
    at="(1.3)",
)
part.skip(
    "The additive landscape with any slope M has a closed form",
    "See the claims on Example 3.6, to which it reduces by a shift and a change of the time unit.",
    at="after (1.3)",
)
part.skip("No simple closed form is known for finite N", "A statement about the literature.", at="after (1.3)")
part.skip("The equivalence with an Ising quantum chain", "Cited from other work, with no formula.", at="before (1.4)")
part.claim(
    "eq-1.4",
    "For a continuous landscape r(x) on [0, 1], the mean fitness tends to",
    "rbar = Sup(r(x) - mu*(1 - 2*sqrt(x*(1 - x))), x, 0, 1)",
    written(
        theorems.MAXIMUM_PRINCIPLE,
        "The supremum is found exactly and compared with the certified limit.",
        lambda: [infinite("additive", rate).also(r=lambda x: 1 - x) for rate in ("2/3", "1")],
    ),
    at="(1.4)",
    note="The formula is quoted without a hypothesis on r. One is needed, as the paper itself shows in Example 3.8. "
    "The verdict is for a continuous r.",
)
part.skip("The survey of earlier solutions, and the aim of the paper", "History and citations.", at="after (1.4)")
