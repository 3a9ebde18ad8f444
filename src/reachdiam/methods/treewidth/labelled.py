"""Tree decompositions as users see and give them: in their own labels."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import chain, pairwise
from numbers import Integral
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np

from reachdiam.errors import InputError
from reachdiam.formats.reading import shown
from reachdiam.graph import Graph
from reachdiam.methods.treewidth.decomposition import Decomposition
from reachdiam.methods.treewidth.pace_td import read_decomposition, write_decomposition
from reachdiam.methods.treewidth.validation import checked
from reachdiam.result import counted, documented


@documented
@dataclass(frozen=True, repr=False)
class TreeDecomposition:
    """Bags of vertices, linked into a tree. `tree_decomposition` finds one, and `decomposition=` takes one.

    >>> TreeDecomposition([{"a", "b", "c"}, {"a", "c", "d"}], [(0, 1)]).width
    2

    Whether it decomposes a graph is checked when it is used for that graph.
    """

    bags: tuple[tuple[Any, ...], ...]
    """The labels in each bag."""
    links: tuple[tuple[int, int], ...]
    """The edges of the tree, as pairs of positions in `bags`."""

    def __init__(self, bags: Iterable[Iterable[Hashable]], links: Iterable[tuple[int, int]] = ()) -> None:
        try:
            object.__setattr__(self, "bags", tuple(map(_bag, bags)))
            object.__setattr__(self, "links", tuple(_link(link, len(self.bags)) for link in links))
        except TypeError as error:
            raise InputError(f"expected bags of vertex labels, and pairs of their positions ({error})") from None

    @property
    def width(self) -> int:
        """The size of the largest bag less one, and never below 0."""
        return max([1, *map(len, self.bags)]) - 1

    @property
    def vertices(self) -> int:
        """How many different labels the bags hold."""
        return len(set(chain.from_iterable(self.bags)))

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write a PACE `.td` file, compressed if its name ends in `.gz`, `.bz2` or `.xz`."""
        write_decomposition(path, self.bags, self.links)

    def to_dict(self) -> dict[str, Any]:
        """The attributes by name, as `--json` prints them."""
        bags, links = list(map(list, self.bags)), list(map(list, self.links))
        return {"width": self.width, "vertices": self.vertices, "bags": bags, "links": links}

    def __repr__(self) -> str:
        return f"<TreeDecomposition: {counted(len(self.bags), 'bag')}, width {self.width:,}>"


@runtime_checkable
class TreeOfBags(Protocol):
    """A NetworkX graph whose nodes are frozensets of labels."""

    @property
    def nodes(self) -> Any: ...
    @property
    def edges(self) -> Any: ...


DecompositionLike: TypeAlias = str | os.PathLike[str] | TreeDecomposition | TreeOfBags | tuple[int, TreeOfBags]
"""What `decomposition=` takes. The pair is what NetworkX's treewidth heuristics return."""


def in_labels(tree: Decomposition, graph: Graph) -> TreeDecomposition:
    """A decomposition of the graph for its user. A forest is joined into one tree, as PACE requires."""
    members = graph.named(tree.members)
    below, roots = np.flatnonzero(tree.parent >= 0), np.flatnonzero(tree.parent < 0)
    links = chain(zip(below.tolist(), tree.parent[below].tolist(), strict=True), pairwise(roots.tolist()))
    return TreeDecomposition((members[start:end] for start, end in pairwise(tree.offsets.tolist())), links)


def in_ids(given: object, graph: Graph) -> Decomposition:
    """The user's decomposition in the graph's vertex ids. An `InputError` says why it is none of that graph."""
    if isinstance(given, str | os.PathLike):
        return read_decomposition(given, graph)
    tree = given if isinstance(given, TreeDecomposition) else _from_networkx(given)
    ids = {label: vertex for vertex, label in enumerate(graph.labels.tolist())}
    try:
        bags = [[ids[label] for label in bag] for bag in tree.bags]
    except KeyError as error:
        raise InputError(f"the decomposition has a vertex {shown(error.args[0])}, which the graph lacks") from None
    return checked(bags, tree.links, graph)


def _from_networkx(given: object) -> TreeDecomposition:
    tree = given[1] if isinstance(given, tuple) and len(given) == 2 else given
    if not isinstance(tree, TreeOfBags):
        raise InputError(
            "the decomposition must be the path of a PACE .td file, a TreeDecomposition "
            f"or a NetworkX tree of frozensets, not {shown(given)}"
        )
    position = {bag: at for at, bag in enumerate(tree.nodes)}
    return TreeDecomposition(position, ((position[one], position[other]) for one, other, *_ in tree.edges))


def _bag(labels: Iterable[Hashable]) -> tuple[Hashable, ...]:
    if isinstance(labels, str) or not isinstance(labels, Iterable):
        raise InputError(f"a bag must be a collection of vertex labels, not {shown(labels)}")
    return tuple(dict.fromkeys(labels.tolist() if isinstance(labels, np.ndarray) else labels))


def _link(link: tuple[int, int], bags: int) -> tuple[int, int]:
    if len(link) != 2 or not all(isinstance(end, int | Integral) and 0 <= int(end) < bags for end in link):
        raise InputError(f"a link must be two positions, from 0, among the {counted(bags, 'bag')}, not {shown(link)}")
    return int(link[0]), int(link[1])
