"""A web-like graph: power-law degrees, links that mostly stay on their host, and a bow tie with tendrils.

Pages are numbered host by host. The hosts of IN come first, then those of the core, then those of OUT, and no
link between hosts leads to an earlier part. The last pages form the tendrils. Links are drawn for a slice
of the hosts at a time, so memory is little more than that of the result.
"""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np
from numpy.random import Generator

from reachdiam.arrays import Array
from reachdiam.graph import Graph
from reachdiam.instances.families import distinct, numbered

_CORE = 0.2, 0.78  # Where the core starts and ends, as shares of the hosts.
_TENDRILS = 0.02  # Their share of the pages.
_LOCAL = 0.8  # The share of links that stay on their host, if it is large enough.
_SLICE = 1 << 19  # Links drawn at a time.


def web(rng: Generator, size: int, degree: int) -> Graph:
    """A web-like graph of `size` pages, 100 or more, with about `degree` links each."""
    pages = size - int(_TENDRILS * size)
    homes = _cuts(rng, pages, least=8, most=min(pages // 10, 50_000), tail=1.1)
    core = int(_CORE[0] * (len(homes) - 1)), int(_CORE[1] * (len(homes) - 1))
    ranking = core[0] + np.argsort(-np.diff(homes)[core[0] : core[1]], kind="stable")  # Large hosts are popular.
    slices = np.unique(np.searchsorted(homes, [*range(0, pages, max(_SLICE // degree, 1)), pages]))
    parts = [_links(rng, homes, hosts, core, ranking, degree) for hosts in pairwise(slices)]
    parts.append(_tendrils(rng, pages, size, homes[core[0]], homes[core[1]]))
    return numbered(size, *(np.concatenate(ends) for ends in zip(*parts, strict=True)))


def _cuts(rng: Generator, total: int, least: int, most: int, tail: float) -> Array:
    """Where the pieces start, and the last ends, when `total` is cut into pieces of power-law sizes."""
    sizes = np.minimum(least * (1 + rng.pareto(tail, total // least + 1)), most).astype(np.int64)
    ends = np.cumsum(sizes)
    return np.concatenate([[0], ends[ends <= total - least], [total]])


def _popular(rng: Generator, first: Array, count: Array | int) -> Array:
    """One of `count` numbers from `first`, the early ones far more often."""
    chance = rng.random(len(first))
    picked: Array = first + (chance * chance * chance * count).astype(np.int64)
    return picked


def _links(
    rng: Generator, homes: Array, hosts: tuple[int, int], core: tuple[int, int], ranking: Array, degree: int
) -> tuple[Array, Array]:
    """The links from a range of hosts. Each page is also linked from an earlier page of its host."""
    own = np.arange(*hosts)
    host = np.repeat(own, homes[own + 1] - homes[own])
    page = np.arange(homes[hosts[0]], homes[hosts[1]])
    # Pareto with mean `degree`; the surplus makes up for the repeats, which are dropped.
    wanted = np.minimum(0.75 * degree * rng.pareto(1.7, len(page)) + rng.random(len(page)), homes[-1] // 4)
    counts = wanted.astype(np.int64)
    staying = np.minimum(_LOCAL, (homes[host + 1] - homes[host]) / (2 * wanted + 1))
    tails, reached = np.repeat(page, counts), np.repeat(host, counts)
    leaving = np.flatnonzero(rng.random(len(tails)) >= np.repeat(staying, counts))
    reached[leaving] = _other_hosts(rng, reached[leaving], len(homes) - 1, core, ranking)
    heads = _popular(rng, homes[reached], homes[reached + 1] - homes[reached])
    parents = homes[host] + (rng.random(len(page)) * (page - homes[host])).astype(np.int64)
    return distinct(np.concatenate([tails, parents]), np.concatenate([heads, page]))


def _other_hosts(rng: Generator, hosts: Array, count: int, core: tuple[int, int], ranking: Array) -> Array:
    """Where links that leave these hosts go: mostly to popular hosts of the core, else further downstream."""
    popular = ranking[_popular(rng, np.zeros_like(hosts), len(ranking))]
    first = np.where((hosts >= core[0]) & (hosts < core[1]), core[0], hosts)
    downstream = first + (rng.random(len(hosts)) * (count - first)).astype(np.int64)
    return np.where((hosts < core[1]) & (rng.random(len(hosts)) < 0.7), popular, downstream)


def _tendrils(rng: Generator, first: int, size: int, core_start: int, core_end: int) -> tuple[Array, Array]:
    """Paths over the pages from `first`, like those of a calendar, that lead into the core or out of it."""
    cuts = first + _cuts(rng, size - first, least=2, most=math.isqrt(size) // 4, tail=1.0)
    outer = np.arange(first, size, dtype=np.int32)
    inner = outer - 1
    inner[cuts[:-1] - first] = rng.integers(core_start, core_end, size=len(cuts) - 1)
    inward = np.repeat(rng.integers(2, size=len(cuts) - 1, dtype=np.bool_), np.diff(cuts))
    return np.where(inward, outer, inner), np.where(inward, inner, outer)
