"""From what a user passes as LANDSCAPE, N and the rates to a model."""

from collections.abc import Iterable
from typing import Any

from verify.errors import InputError
from verify.model.families import Lethal
from verify.model.landscape import Landscape
from verify.model.model import Model
from verify.model.rates import SiteRates
from verify.numerics.exact import Number, quoted
from verify.reading.arguments import mutation_rate, sequence_length
from verify.reading.family import read_family
from verify.reading.options import Options, Reading
from verify.reading.rates import class_rates, read_backward, read_mu
from verify.reading.sources import LandscapeLike, Source, read_source, table_path

__all__ = ["LandscapeLike", "only_landscape", "read", "read_landscape", "read_model", "site_rates", "table_path"]


def read(
    landscape: LandscapeLike,
    N: Number | None,
    mu: Number | None,
    options: Options,
    *,
    mu_back: Number | None = None,
    alphabet: Number | None = None,
    forward: Iterable[Number] | None = None,
    backward: Iterable[Number] | None = None,
) -> Reading:
    length = None if N is None else sequence_length(N)
    source = read_source(landscape, options, length)
    family, stored, notes = read_family(source, length, mu_back, alphabet), source.stored, source.notes
    by_site = any(value is not None for value in (mu, mu_back, alphabet))
    by_class = source.by_class or (None if by_site else stored.by_class)
    if forward is not None or backward is not None:
        by_class = class_rates(forward, backward, family.N)

    if by_class:
        model = family.by_class(by_class)
        if by_site:
            others = "mu and mu_back" if alphabet is None else "mu and the alphabet"
            raise InputError(f"each class has its own forward and backward rate here, so {others} must be left out")
        if len(by_class.forward) != family.N + 1:
            raise InputError(f"the certificate has rates for each class up to {stored.N}; at another N, give mu")
    elif ends := stored.mu if mu is None else read_mu(mu):
        model = family.model(*ends)
        if stored.backward and mu_back is None and alphabet is None and ends != stored.mu:
            notes += stored.backward.notes_if_kept()
    else:
        raise InputError("the mutation rate mu is needed, unless forward and backward rates are given for each class")
    return Reading(model, source.name, source.unscaled, notes)


def read_model(
    landscape: LandscapeLike,
    N: Number | None = None,
    mu: Number | None = None,
    mu_back: Number | None = None,
    *,
    unscaled: bool = False,
    **rates: Any,
) -> Model:
    """The Crow-Kimura model on classes, with exact values. The other rates are those of `read`."""
    model = read(landscape, N, mu, Options(unscaled=unscaled), mu_back=mu_back, **rates).model
    if not isinstance(model, Model):
        raise InputError(f"a model of the kind {quoted(model.kind)} will not do here; `certify` takes it")
    return model


def site_rates(mu: Number, mu_back: Number | None, alphabet: Number | None = None) -> SiteRates:
    """Exact and positive, as every result on growing N needs them."""
    rates = read_backward(mu_back, alphabet).rates(mutation_rate(mu))
    if not rates.mu_back:
        mutation_rate(0, "mu_back")
    return rates


def read_landscape(value: LandscapeLike) -> Landscape:
    return only_landscape(read_source(value, Options()))


def only_landscape(source: Source) -> Landscape:
    """One finite, exact fitness for each class."""
    shape, *_ = shapes = source.at(None)
    if source.by_class:
        lacks = "rates for each class"
    elif source.eigen:
        lacks = "offspring per generation in Eigen's model"
    elif not isinstance(shape, Landscape):
        lacks = "fitness by genotype"
    elif shape != shapes[-1]:
        lacks = "uncertain values"
    elif isinstance(shape, Lethal):
        lacks = "lethal classes"
    else:
        return shape
    others = "" if source.by_class else ", as does `sweep`"
    raise InputError(f"{source.name or 'the landscape'} gives {lacks}, which `certify` takes at one N{others}")
