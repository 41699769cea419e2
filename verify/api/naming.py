"""Reading a request so that its result keeps what the user typed."""

from verify.api.results import Result
from verify.model.landscape import Landscape
from verify.reading.models import LandscapeLike, only_landscape
from verify.reading.options import Options, Reading
from verify.reading.sources import read_source
from verify.report.subject import Given, Subject


def given_in(reading: Reading, landscape: LandscapeLike) -> Given:
    return handed_on(Given(reading.name, reading.unscaled, reading.notes), landscape, [reading.model.N])


def handed_on(given: Given, landscape: LandscapeLike, lengths: list[int]) -> Given:
    """A result that stands for the landscape hands on its name, and its units while N stays."""
    if not isinstance(landscape, Result):
        return given
    unscaled = landscape._given.unscaled and lengths == [Subject(landscape).N]
    return Given(landscape._given.name, given.unscaled or unscaled, given.notes)


def read_named(landscape: LandscapeLike) -> tuple[Landscape, Given]:
    """One landscape for every N."""
    source = read_source(landscape, Options())
    shape, notes = only_landscape(source), source.notes
    if source.stored.backward and (back := source.stored.backward.describe()):
        notes += (f"Only the certificate's landscape is taken, and not its mu_back = {back}.",)
    return shape, Given(landscape._given.name if isinstance(landscape, Result) else source.name, notes=notes)
