from pathlib import Path

import pytest

from reachdiam.cli.app import run
from reachdiam.compiler.kernel import compiler

compiler.patience = 0  # Test the compiled kernels. tests/test_start_up.py covers the interpreted ones.


@pytest.fixture(scope="session")
def shared():
    """The folder of real graphs and files beside the checkout."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("there is no shared folder beside the checkout")
    return folder


@pytest.fixture
def cli(capsys):
    """Runs a command line in this process, and returns its exit status, stdout and stderr."""

    def invoke(*arguments):
        status = run([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return invoke
