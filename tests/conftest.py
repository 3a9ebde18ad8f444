from pathlib import Path

import pytest

from reachdiam.cli.app import run
from reachdiam.compiler import catalogue
from reachdiam.compiler.kernel import compiler


def pytest_addoption(parser):
    parser.addoption("--record-kernels", action="store_true", help="write the kernels called to the catalogue")


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    """Gathers the kernels that each process of pytest-xdist called."""
    compiler.loaded.update(map(tuple, getattr(node, "workeroutput", {}).get("kernels", ())))


def pytest_sessionfinish(session):
    """The catalogue must list every kernel that the tests call, or users would wait for it to be compiled."""
    if hasattr(session.config, "workeroutput"):
        session.config.workeroutput["kernels"] = list(compiler.loaded)
        return
    called = {catalogue.Entry(*pair) for pair in compiler.loaded if pair[0].startswith("reachdiam.")}
    if session.config.getoption("--record-kernels"):
        if session.exitstatus == pytest.ExitCode.OK:
            (Path(__file__).parents[1] / "src/reachdiam/compiler/catalogue.txt").write_text(catalogue.as_text(called))
    elif missing := called - set(catalogue.entries()):
        print(f"\nThe catalogue lacks these; run all tests with --record-kernels:\n{catalogue.as_text(missing)}")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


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
