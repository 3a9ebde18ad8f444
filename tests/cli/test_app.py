import os
import subprocess
import sys

import pytest


def command(arguments, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run([sys.executable, "-m", "reachdiam", *arguments], text=True, timeout=60, **streams)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_an_error_without_a_traceback():
    with open("/dev/full", "w") as full:
        done = command(["--help"], stdout=full)
        assert (done.returncode, done.stderr.count("\n")) == (2, 1)
        assert "cannot write the result" in done.stderr
        assert command(["missing.csv"], stderr=full).returncode == 2


def test_a_reader_that_has_gone_is_no_fault():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as pipe:
        done = command(["--help"], stdout=pipe)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.skipif(os.name != "posix", reason="closes a descriptor after forking")
@pytest.mark.parametrize("descriptor", [1, 2])
def test_a_closed_stream(descriptor):
    done = command(["missing.csv"], preexec_fn=lambda: os.close(descriptor))
    assert (done.returncode, done.stdout) == (2, "")


def test_a_mistyped_command_is_named():
    done = command(["infoo", __file__])
    assert done.returncode == 2
    assert "No such command 'infoo'" in done.stderr
