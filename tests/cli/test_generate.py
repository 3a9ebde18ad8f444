import json

import pytest

from reachdiam.formats.options import FORMAT_TABLE
from reachdiam.instances.kinds import KINDS

EXTENSIONS = {extension for known in FORMAT_TABLE.values() for extension in known.extensions}
WORKBOOKS = set(FORMAT_TABLE["excel"].extensions)


def assert_reads_back(cli, file, *settings):
    status, out, _ = cli("generate", *settings, "-o", file, "--json")
    assert status == 0
    stated = json.loads(out)
    status, out, err = cli(file, "--json", "--quiet", *["--weighted"] * stated["weighted"])
    assert status == 0, err
    found = json.loads(out)
    assert stated["diameter"] in (None, found["value"])
    assert stated["edges"] == found["edges"]
    return stated, found


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_reads_back_from_its_smallest_size(cli, tmp_path, kind):
    least = KINDS[kind].least_size
    for size in least, least + 1, least + 30:
        for answer in "yes", "no":
            stated, found = assert_reads_back(cli, tmp_path / "g.csv", kind, "--size", size, "--answer", answer)
            assert stated["vertices"] == found["vertices"]


@pytest.mark.parametrize(
    "extension",
    ["", ".net", ".gr", ".dat", ".tsv.gz", ".graphml.xz", ".CSV", *sorted(EXTENSIONS - WORKBOOKS)],
)
def test_every_extension_reads_back(cli, tmp_path, extension):
    file = tmp_path / f"g{extension}"
    assert_reads_back(cli, file, "cycle", "--size", 2)
    assert_reads_back(cli, file, "ov", "--size", 6)
    if extension not in FORMAT_TABLE["adjlist"].extensions:
        assert_reads_back(cli, file, "simplicial", "--size", 6, "--factor", 7)
        assert_reads_back(cli, file, "hd-ov", "--size", 1, "--factor", 1.25)


@pytest.mark.parametrize("extension", [".adjlist", *sorted(WORKBOOKS)])
def test_a_format_that_cannot_be_written_is_refused(cli, tmp_path, extension):
    status, _, err = cli("generate", "hd-ov", "--size", 3, "-o", tmp_path / f"g{extension}")
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert "use .csv" in err


def test_standard_output_gets_only_the_graph(cli):
    assert cli("generate", "cycle", "--size", 3, "-o", "-") == (0, "source,target\n0,1\n1,2\n2,0\n", "")
    assert cli("generate", "cycle", "-o", "-", "--json")[0] == 2


def test_the_summary_names_the_flag_to_read_with_and_a_note_the_unused_ones(cli, tmp_path):
    _, out, err = cli("generate", "hd-ov", "--size", 3, "--width", 2, "-o", tmp_path / "g.csv")
    assert "--weighted" in out and "diameter  5" in out
    assert "hd-ov has no use for --width" in err
