import pytest

import reachdiam


@pytest.fixture(scope="session")
def slow_graph(tmp_path_factory):
    """Nothing prunes on it, and searching from every vertex takes far longer than any test here waits."""
    file = tmp_path_factory.mktemp("slow") / "regular.csv"
    reachdiam.generate("regular", 250_000, output=file)
    return file
