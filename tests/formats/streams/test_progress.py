import gzip
import io

from reachdiam import read
from reachdiam.formats.streams import unpack
from reachdiam.formats.streams.progress import watching_reads


def test_progress_counts_the_bytes_as_they_are_stored(load, monkeypatch):
    monkeypatch.setattr(unpack, "CHUNK", 1000)
    text = "".join(f"{at} {at * at}\n" for at in range(1000)).encode()
    for content in (text, gzip.compress(text)):
        seen = []
        with watching_reads(lambda *progress, seen=seen: seen.append(progress)):
            load(content)
        load(content)
        assert seen == [(done, len(content)) for done in [*range(1000, len(content), 1000), len(content)]]


def test_a_stream_has_no_size():
    seen = []
    with watching_reads(lambda *progress: seen.append(progress)):
        read(io.BytesIO(b"1 2\n"))
    assert seen == [(4, None)]
