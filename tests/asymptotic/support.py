"""Random landscapes for the tests of `limit` and `converge`."""

from fractions import Fraction

from hypothesis import strategies as st

from verify.model.families import Geometric, Periodic

levels = st.integers(-6, 6).map(lambda n: Fraction(n, 3))
shares = st.integers(1, 19).map(lambda n: Fraction(n, 20))


@st.composite
def peaked(draw):
    """A periodic landscape with a last fittest class. Ties and negative values are common."""
    period = draw(st.lists(levels, min_size=1, max_size=4))
    top = max(period) + draw(st.integers(1, 6)) * Fraction(1, 3)
    lower = levels.map(lambda r: min(r, top - Fraction(1, 3)))
    before, after = draw(st.lists(lower | st.just(top), max_size=4)), draw(st.lists(lower, max_size=3))
    return Periodic((*before, top, *after), tuple(period))


geometric = st.integers(1, 8).map(lambda n: Geometric(Fraction(n, 10)))


def near(interval, value, tolerance=Fraction(1, 10**29)):
    """The interval holds the value, and is narrow."""
    return interval.lower <= value <= interval.upper and interval.width <= tolerance * abs(value)
