import pytest

from reachdiam import read


@pytest.fixture
def load(tmp_path):
    """Saves text or bytes under a name, and reads the file."""

    def save_and_read(content, name="graph", **options):
        (path := tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, **options)

    return save_and_read
