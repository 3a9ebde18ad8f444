"""Random graphs, written in every format and spelling, read back the same; damaged files never crash."""

import bz2
import gzip
import io
import lzma
import zipfile
from contextlib import suppress
from random import Random

import pytest

from reachdiam import InputError, read
from tests.formats.arcs import arcs
from tests.formats.writers import BINARY, WRITERS, random_graph


def zipped(data):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("folder/graph", data)
        archive.writestr("folder/README", "about")
    return file.getvalue()


PACKINGS = [bytes, gzip.compress, bz2.compress, lzma.compress, zipped]
SPELLINGS = [
    lambda text: text.encode(),
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.encode("utf-16"),
    lambda text: text.encode("utf-16-be"),
    lambda text: text.encode("utf-32"),
    lambda text: text.encode("cp1252"),
    lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: text.replace("\n", "\r").encode(),
    lambda text: text.replace("\n", " \n\n").encode(),
    lambda text: text.rstrip().encode(),
    lambda text: ("\n\n" + text).encode(),
]


@pytest.mark.parametrize("kind", WRITERS)
def test_a_graph_reads_back(kind):
    random = Random(kind)
    for spell in SPELLINGS * 2:
        original = random_graph(random, kind)
        data = WRITERS[kind](original)
        data = data if kind in BINARY else spell(data.decode())
        graph = read(io.BytesIO(random.choice(PACKINGS)(data)), weight=True)
        assert set(graph.labels.tolist()) == set(original), data
        assert arcs(graph) == set(original.to_directed().edges(data="weight")), data


def mutated(data, random):
    data = bytearray(data)
    for _ in range(random.randint(1, 3)):
        at, other = random.randrange(len(data) + 1), random.randrange(len(data) + 1)
        pieces = [
            b"",
            random.randbytes(1),
            data[other : other + 20],
            b"9" * 30,
            b"\n",
            b"\r",
            b" ",
            b"0",
            b"null",
        ]
        piece = random.choice([*pieces, bytes([random.choice(b"\"',;\t#%*<>[]{}-.:\\&")])])
        data[at : at + random.choice([0, 1, 1, 8, len(data)])] = piece
    return bytes(data)


@pytest.mark.parametrize("kind", WRITERS)
def test_a_damaged_file_gives_a_graph_or_an_input_error(kind, rounds=100):
    random = Random(kind)
    files = [WRITERS[kind](random_graph(random, kind)) for _ in range(5)]
    for _ in range(rounds):
        data = random.choice(files)
        data = mutated(random.choice(PACKINGS)(data) if random.random() < 0.1 else data, random)
        with suppress(InputError):
            graph = read(io.BytesIO(data), weighted=random.random() < 0.5)
            assert len(set(graph.labels.tolist())) == graph.vertices
            assert max(graph.tails.max(initial=-1), graph.heads.max(initial=-1)) < graph.vertices
            assert not graph.weighted or len(graph.weights) == len(graph.tails)


@pytest.mark.parametrize("kind", sorted(WRITERS.keys() - {"csv", "quoted csv", "semicolons", "tsv", "pajek"}))
def test_a_truncated_file_is_an_error(kind):
    data = WRITERS[kind](random_graph(Random(5), kind))
    with pytest.raises(InputError, match="truncated"):
        read(io.BytesIO(data[: data.rindex(b"\n", 0, -2) if b"\n" in data[:-2] else -9]))
