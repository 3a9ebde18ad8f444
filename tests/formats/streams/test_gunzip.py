import gzip
import io
import sys
from random import Random

import pytest

from reachdiam import InputError
from reachdiam.formats.reading import Reading
from reachdiam.formats.streams.gunzip import Gunzipped
from reachdiam.formats.streams.unpack import chunks_of


@pytest.fixture(params=["isal", "zlib"], autouse=True)
def library(request, monkeypatch):
    if request.param == "isal":
        pytest.importorskip("isal")
    else:
        monkeypatch.setitem(sys.modules, "isal.isal_zlib", None)


def member(content):
    with gzip.GzipFile("a name in the header", "wb", fileobj=(file := io.BytesIO())) as packer:
        packer.write(content)
    return file.getvalue()


def gunzipped(data, step):
    chunks = (data[at : at + step] for at in range(0, len(data), step))
    return b"".join(chunks_of(Gunzipped(chunks), Reading(None, {})))


@pytest.mark.parametrize("step", [1, 2, 7, 100, 1 << 20])
def test_members_follow_each_other_wherever_the_chunks_end(step):
    contents = [b"1 2\n" * 600_000, b"", Random(0).randbytes(300), b"3 4\n"]
    data = b"".join(member(content) + bytes(padding) for content, padding in zip(contents, (0, 9, 0, 512), strict=True))
    assert gunzipped(data, step) == b"".join(contents)


def test_damage_is_an_error():
    data = member(b"1 2\n" * 50)
    for size in range(1, len(data)):
        with pytest.raises(InputError, match="truncated"):
            gunzipped(data + data[:size], 16)
    for damaged in (data[:-8] + bytes(4) + data[-4:], data[:-1] + b"\1", data + b"this is not a second member"):
        with pytest.raises(InputError, match="corrupt"):
            gunzipped(damaged, 16)
