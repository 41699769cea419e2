"""Concrete worlds for each setting of the audit, computed from the model's definition with NumPy and SciPy."""

import math
from functools import cache, partial

import numpy as np
from auditing.oracle import Outside, entry, slope, whole
from scipy import linalg, optimize, stats

BASE = {"tolerance": 2e-5}
HUGE = 10**12


def head(*values, period=(0,)):
    return lambda j: values[j] if j < len(values) else period[(j - len(values)) % len(period)]


def ramp(K):
    return lambda j: max(1 - j / K, 0)


def top(fitness, N, mu, classes):
    """The greatest eigenvalue of the symmetric form of (2.1), on a window of classes."""
    j = np.array(classes[:-1], dtype=float)
    diagonal = np.array([fitness(i) - mu for i in classes], dtype=float)
    last = (len(classes) - 1,) * 2
    return linalg.eigvalsh_tridiagonal(diagonal, mu * np.sqrt((1 - j / N) * (j + 1) / N), "i", last)[0]


@cache
def window(fitness, N, mu, first=0, size=500):
    """The equilibrium near the last maximum, by the rows of (2.1) from both ends of a window."""
    classes = range(first, min(N + 1, first + size))
    mean, peak = top(fitness, N, mu, classes), max(classes, key=lambda j: (fitness(j), j))
    p = {peak: 1.0}
    for side, step in ((range(peak + 1, classes.stop), 1), (range(peak - 1, first - 1, -1), -1)):
        ratios = [0.0]
        for j in reversed(side):
            inward, outward = (mu * (N - j + 1) / N, mu * (j + 1) / N)[::step]
            ratios.append(inward / (mean + mu - fitness(j) - outward * ratios[-1]))
        for j, ratio in zip(side, reversed(ratios), strict=False):
            p[j] = p[j - step] * ratio
    return mean, np.array([p[j] for j in classes]) / sum(p.values())


def far_tail(fitness, mu):
    return top(fitness, HUGE, mu, range(HUGE // 2, HUGE // 2 + 3000)) + mu


def snapped(number):
    return round(number, 3) if abs(round(number, 3) - number) < 1e-5 else number


@cache
def thresholds(fitness):
    peak = max(range(9), key=lambda j: (fitness(j), j))
    true = optimize.brentq(lambda mu: far_tail(fitness, mu) - fitness(peak), 1e-3, 9, xtol=1e-7)
    paper = snapped(math.prod(fitness(peak) - fitness(j) for j in range(600, 606)) ** (1 / 6))
    return {"mu_c": paper if abs(true - paper) < 1e-5 else snapped(true), "mu_star": paper}


def series(coefficients, at):
    if abs(at) > 1.0001 and len(coefficients) > 100:
        raise Outside
    return float(coefficients @ float(at) ** np.arange(len(coefficients)))


def sequences(fitness, p):
    weighted = p * np.array([fitness(j) for j in range(len(p))])

    def r(e, j):
        if whole(j) < 0:
            raise Outside
        return fitness(whole(j))

    names = {"r[]": r, "p[]": lambda e, i: 0.0 if i == -1 else entry(p, i)}
    return {**BASE, **names, "P()": lambda e, s: series(p, s), "rᐤP()": lambda e, s: series(weighted, s)}


FIXED = (
    *(head(1), head(2, 1), head(1, 2), head(1, 1), head(1, 0, 1), head(3, 1, 2), head(1, 3, 2), ramp(2), ramp(5)),
    *(lambda j: 0.5**j, lambda j: (1 / 3) ** j, head(2, period=(0, 1)), head(1, period=(0, 0, 0.9))),
    *(head(1, period=(-1,)), head(2, 0, period=(0.5,))),
)


@cache
def limit(fitness, mu):
    known, energy = thresholds(fitness), snapped(far_tail(fitness, mu))
    mean = top(fitness, HUGE, mu, range(500))
    p = window(fitness, HUGE, mu)[1] if mu < known["mu_c"] else np.zeros(500)
    p = p * (np.cumsum(p) > 1e-5)  # what is left of the first classes at N = 10^12
    names = {"mu": mu, "rbar": max(mean, energy - mu), "E": energy, "Z": 1 if mu < known["mu_star"] else math.inf}
    names |= {"nearly_periodic": True, "r()": lambda e, x: 0 if x else max(map(fitness, range(9)))}
    return {**sequences(fitness, p), **known, **names}


@cache
def limits():
    worlds = [limit(fitness, mu) for fitness in FIXED for mu in (0.43, 0.7, 1, 1.3, 2, 2.5)]
    return [*worlds, {**limit(FIXED[2], 0.43), "r()": lambda e, x: 1 * (x == 0)}]


def formal():
    later = np.array([0, 0, *(0.25**n * 0.75 for n in range(400))])  # starts from a class that is not the fittest
    other = {**sequences(FIXED[5], later), **thresholds(FIXED[5]), "mu": 0.5, "rbar": 1.5}
    return [*(world for world in limits() if world["mu"] < world["mu_c"]), other]


def arbitrary_sequences():
    p = np.array([(2 + math.sin(j)) * 0.4**j for j in range(400)])
    return [
        {**sequences(fitness, p * k), "mu_star": thresholds(fitness)["mu_star"]} for fitness in FIXED for k in (0, 1)
    ]


def returns(e, steps):
    """The chance that the walk of B is back in the middle, on the classes that it can reach."""
    A, steps = e["A"], whole(steps)
    if not 0 <= steps <= 700:
        raise Outside
    return _returns(A, steps)


@cache
def _returns(A, steps):
    j = np.arange(max(0, A - steps), min(2 * A, A + steps) + 1)
    walk = np.diag(1 - j[:-1] / (2 * A), -1) + np.diag(j[1:] / (2 * A), 1)
    return float(np.linalg.matrix_power(walk, steps)[A - j[0], A - j[0]])


def finite(r, mu, rank=-1):
    N, r = len(r) - 1, np.array(r, dtype=float)
    eye, j = np.eye(N + 1), np.arange(N + 1.0)
    Q = np.diag(N - j[:-1], -1) + np.diag(j[1:], 1) - N * eye
    values, vectors = np.linalg.eig(np.diag(r) + mu * Q / N)
    order = np.argsort(values.real)
    mean, (p, v) = (
        round(values.real.max(), 14),
        (vectors[:, k].real / vectors[:, k].real.sum() for k in order[[-1, rank]]),
    )
    C = np.array([(np.poly1d([-1, 1]) ** a * np.poly1d([1, 1]) ** (N - a)).coeffs[::-1] for a in range(N + 1)]).T
    names = {"N": N, "mu": mu, "rbar_N": mean, "mbar": N * mean, "r": r, "m": N * r, "p": p, "C": C * 1.0, "Q": Q}
    names |= {"M": np.diag(N * r), "R": np.diag(r), "S": Q / N, "B": Q / N + eye, "I": eye}
    names |= {"v": v, "x": N * values.real[order[rank]], "c[]": lambda e, *place: entry(C, *place)}

    def bordered(array, e, *place):
        """One step beyond the classes there is no mass, and no flow."""
        return 0.0 if any(i in (-1, N + 1) for i in place) else entry(array, *place)

    names |= {"p[]": partial(bordered, p), "Q[]": partial(bordered, Q), "rate[]": partial(bordered, mu * Q)}
    names |= {"B[]": partial(bordered, names["B"]), "D()": lambda e, last: np.diag([1, *[0] * (N - 1), last]) * 1.0}
    names |= {"F[]": lambda e, *place: entry(np.linalg.inv(eye - e.get("u", 1) * Q / N), *place)}
    for name, vector in {"P": p, "rᐤP": r * p, "mᐤP": N * r * p, "QP": Q @ p}.items():
        names[f"{name}()"] = lambda e, s, vector=vector: series(vector, s)
    names |= {"u[]": lambda e, n: entry(p, N // 2 + n), "U()": lambda e, s: series(p, s) / s ** (N // 2)}
    return {**BASE, **names}


@cache
def equilibria():
    shapes = [(1, 0), (3, -1, 2, 0), (1, 4, 0, 2, 2, -1), (-3, -1, -2), (0, 0, 0), (1, 2, 0, 2, 1)]
    shapes += [[1 - j / N for j in range(N + 1)] for N in (2, 5)] + [
        [j == A for j in range(2 * A + 1)] for A in (1, 3, 5)
    ]
    return [*(finite(r, mu) for r in shapes for mu in (0.3, 1.3)), finite((1, 0), 2 / 3, rank=0)]


def without(worlds, *names):
    return [{key: value for key, value in world.items() if key not in names} for world in worlds]


def scalars():
    return without(equilibria(), "M", "R", "S", "B", "I", "C", "Q", "p", "v", "x")


def scheme():
    return [{**world, **other} for world in scalars()[:6] for other in numbers()[:2]]


def parametric():
    worlds = []
    for world in equilibria():
        u = world["mu"] / world["rbar_N"] if world["rbar_N"] else math.nan
        resolvent = np.linalg.inv(world["I"] - np.nan_to_num(u) * world["S"])
        spectrum = sorted(np.linalg.eigvals(resolvent @ world["R"]).real, key=lambda x: abs(x - world["rbar_N"]))
        worlds.append({**world, "u": u, "other_eigenvalue": max(spectrum[1:])})
    return worlds


def middle():
    even = (world for world in without(parametric(), "x") if world["N"] % 2 == 0)
    return [{**world, "A": world["N"] // 2, "b()": returns} for world in even]


def growing():
    def at_length(fitness, mu, name, e, s):
        if e["N"] < 1:
            raise Outside
        return sequences(fitness, window(fitness, e["N"], mu)[1])[name](e, s)

    def world(fitness, mu):
        last = limit(fitness, mu)
        names = {name: partial(at_length, fitness, mu, name) for name in ("P()", "rᐤP()")}
        names |= {"P_oo()": last["P()"], "rᐤP_oo()": last["rᐤP()"], "rbar": last["rbar"]}
        return {**BASE, **names, "mu": mu, "rbar_N": window(fitness, 10**7, mu)[0]}

    return [world(FIXED[0], 0.43), world(FIXED[5], 1.3)]


def fractions(mu, mean):
    low, high = sorted(np.roots([-mu, -1, mu]).tolist())
    A, B = ((mean + mu * (1 - x) - 1) / slope(lambda y: mu * (1 - y * y) - y, x) for x in (low, high))
    names = {"mu": mu, "rbar_N": mean, "a": -low, "b": high, "A": A, "B": B}
    return {**BASE, **names, "W()": lambda e, s: abs(s - low) ** A * abs(s - high) ** B}


def unknown_eigenvalue():
    worlds = [fractions(mu, mean) for mu in (0.3, 1.3) for mean in (0.2, 1.9)]
    first = worlds[0]["W()"]
    normalised = {**worlds[0], "C": 1 / first(None, 1), "W()": lambda e, s: first(e, s) / first(e, 1)}
    return [*worlds, normalised, *without(worlds[:1], "W()")]


def additive():
    def root(e, s):
        if s < 0:
            raise Outside
        return e["P()"](e, s) ** (1 / e["N"])

    return [{**world, **fractions(world["mu"], world["rbar_N"]), "W()": root} for world in scalars()]


def numbers():
    def rate(e, to, source):
        down, up = e.get("mu_1", 1) * source, e.get("mu_2", 1) * (e.get("N", 1) - source)
        return {-1: down, 0: -down - up, 1: up}.get(to - source, 0)

    def root(e, s):
        return 3 + e.get("rbar_N", 0) * s

    solution = fractions(0.3, 1.9)
    worlds = [
        {"P()": lambda e, x: x ** e.get("j", 2), **BASE},
        BASE,
        {**BASE, "P()": lambda e, x: x ** e.get("j", 2), "rate[]": rate},
    ]
    for N in (1, 2, 5):
        for a in {0, 1, N}:
            worlds.append({**BASE, "N": N, "a": a, "P()": lambda e, x, N=N, a=a: (1 - x) ** a * (1 + x) ** (N - a)})
        for W in (solution["W()"], root):
            worlds.append({**solution, "N": N, "W()": W, "P()": lambda e, x, N=N, W=W: W(e, x) ** N})
    return [{**world, "far": 10**13} for world in worlds]


def dynamics():
    def world(size, axis, connected):
        draw = np.random.default_rng(size)
        m, p, rates = draw.normal(size=size), draw.dirichlet([1] * size), draw.random((size, size)) * connected
        rates -= np.diag(np.diag(rates))
        rates -= np.diag(rates.sum(axis=axis))
        values, vectors = np.linalg.eig(np.diag(m) + rates)
        best = vectors[:, values.real.argmax()].real

        def trajectory(e, i, t):
            state = linalg.expm(min(t, 90) * (np.diag(m) + rates - values.real.max() * np.eye(size))) @ p
            return entry(state / state.sum(), i)

        names = {"N": size - 1, "m": m, "p": p, "mbar": m @ p, "rate": rates, "Mutation": rates, "M": np.diag(m)}
        names |= {"I": np.eye(size), "irreducible": connected, "quasispecies": best / best.sum()}
        return {**BASE, **names, "trajectory()": trajectory}

    return [world(size, axis, True) for size in (2, 3, 6) for axis in (0, 1)] + [world(3, 0, False)]


def sites():
    def rate(e, to, source):
        if not 0 <= whole(source) <= e["N"]:
            raise Outside
        sequence = [1] * whole(source) + [0] * (e["N"] - whole(source))
        return e["mu"] * sum((source + 1 - 2 * site == to) - (to == source) for site in sequence)

    return [{**BASE, "N": N, "mu": mu, "rate[]": rate} for N in (1, 3, 5) for mu in (0.3, 2)]


def profiles():
    N, shapes = 20000, (lambda x: 1 - x, lambda x: 3 * x * x, lambda x: 1.0 * (x == 0.5))
    return [
        {"tolerance": 2e-3, "mu": mu, "r()": lambda e, x, r=r: r(x), "continuous": r is not shapes[2]}
        | {"rbar": top(lambda j, r=r: r(j / N), N, mu, range(N + 1))}
        for r in shapes
        for mu in (0.3, 1)
    ]


def central():
    def world(mu):
        mean, p = window(lambda j: 1.0 * (j == HUGE // 2), HUGE, mu, HUGE // 2 - 340, 681)

        def laurent(e, s):
            if not p[341] < abs(s) * p[340] * 0.95 or not abs(s) * p[341] < p[340] * 0.95:
                raise Outside
            return float(p @ float(s) ** np.arange(-340, 341))

        names = {"u[]": lambda e, n: entry(p[340:], n), "U()": laurent, "r()": lambda e, x: 1 * (x == 0.5)}
        return {**BASE, **names, "mu": mu, "rbar": mean}

    return [world(mu) for mu in (0.3, 1, 2.6)]


def single_peak():
    @cache
    def mean(mu, N):
        if not 1 <= N <= 10**4:
            raise Outside
        j, eigenvalue = np.arange(N + 1.0), max(top(head(1), N, mu, range(N + 1)), 1e-9)
        p = linalg.solve_banded((1, 1), [-mu * j / N, 0 * j + eigenvalue + mu, -mu * (1 - j / N)], 1.0 * (j == 0))
        return float(j @ p / p.sum())

    names = {"tolerance": 3e-3, "far": 4000, "mean()": lambda e, N: mean(e["mu"], whole(N))}
    return [{**names, "mu": mu} for mu in (0.5, 1, 1.3, 2)]


def long_ramps():
    @cache
    def law(K, mu):
        if not 1 <= K <= 400:
            raise Outside
        return window(ramp(K), HUGE, mu, 0, 900)[1] if mu < 1 else np.zeros(900)

    def unknown(*_):
        raise Outside

    names = {**BASE, "far": 300, "p_0()": lambda e, K: law(K, e["mu"])[0], "variation()": unknown}
    poisson = partial(stats.poisson.pmf, np.arange(900))
    return [{**names, "mu": mu, "distance": abs(law(300, mu) - poisson(300 * mu)).sum() / 2} for mu in (0.3, 0.5, 1)]


def poisson():
    names = {"exactly()": lambda e, n: float(stats.poisson.pmf(whole(n), e["mu"] * e["K"]))}
    names["at_most()"] = lambda e, n: float(stats.poisson.cdf(whole(n), e["mu"] * e["K"]))
    return [{**BASE, **names, "mu": mu, "K": K} for mu in (0.3, 0.7, 1) for K in (1, 2, 5)]


def figure(fitness, N, rates):
    """At some of the figure's own points."""
    worlds = []
    for mu in rates:
        centre = 0 if fitness else N // 2
        mean, p = window(fitness or (lambda j, centre=centre: j == centre), N, mu)
        last = limit(fitness, mu) if fitness else {**central()[1], "p[]": central()[1]["u[]"]}
        names = {"N": N, "rbar_N": mean, "rbar": last["rbar"], "p[]": last["p[]"]}
        worlds.append({**BASE, **names, "p_N[]": lambda e, i, p=p[centre:]: entry(p, i)})
    return worlds


_FIGURES = (
    (FIXED[0], 50),
    (FIXED[1], 50),
    (FIXED[2], 50),
    (FIXED[9], 50),
    (ramp(10), 100),
    (None, 100),
    (FIXED[11], 200),
)
WORLDS = {
    "numbers": numbers,
    "the equations of motion": dynamics,
    "sites": sites,
    "the scheme (1.3)": scheme,
    "the equilibrium": scalars,
    "growing N": growing,
    "the appendix's matrices": equilibria,
    "the parameter u": parametric,
    "the middle class": middle,
    "partial fractions": unknown_eigenvalue,
    "the root W": additive,
    "infinite sequences": arbitrary_sequences,
    "a formal solution": formal,
    "the true limit": limits,
    "a profile": profiles,
    "the central peak's limit": central,
    "the single peak": single_peak,
    "long ramps": long_ramps,
    "the Poisson law": poisson,
    **{
        f"figure-{number}": partial(figure, fitness, N, (0.25, 0.5) if fitness else (1,))
        for number, (fitness, N) in enumerate(_FIGURES, 1)
    },
}
WORLDS = {name: cache(worlds) for name, worlds in WORLDS.items()}
