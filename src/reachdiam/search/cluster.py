"""Searching on a Dask cluster. This is the only module that imports Dask."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any
from uuid import uuid4

import distributed
import numpy as np

import reachdiam
from reachdiam.arrays import Array
from reachdiam.core.cores import usable_cores
from reachdiam.errors import InputError
from reachdiam.run import Run, Stopped
from reachdiam.search.blocks import Answer, BlockSearcher, Query
from reachdiam.search.ordered import Ordered
from reachdiam.search.strategies import BLOCK, batch_cost

dask: Any = distributed  # Its annotations are partial.

CONNECT_SECONDS = 4
IDLE_SECONDS = 20
"""How long a cluster may have no workers before we give up on it."""
_TASK_COST = 1e9  # In rough nanoseconds: a lost or cancelled task should not waste more.


def _digest() -> str:
    """A short hash of the package's source, whatever its line ends."""
    files = sorted(Path(reachdiam.__file__).parent.rglob("*.py"), key=Path.as_posix)
    return sha256(b"".join(file.read_bytes().replace(b"\r", b"") for file in files)).hexdigest()[:8]


BUILD = _digest()
"""Tells apart two builds that have one version number. It is taken on import, as the files may change later."""


def _version() -> str:
    return f"{reachdiam.__version__} (build {BUILD})"


def _require_version(worker: str, theirs: str, ours: str) -> None:
    if theirs != ours:
        cause = f"the Dask worker {worker} has another version of reachdiam: {theirs}, where this machine has {ours}"
        raise InputError(f"{cause}; install the same one everywhere, and restart the workers")


class _Resident(distributed.WorkerPlugin):
    """A graph on a worker. The scheduler hands a plugin to each worker once, to late and restarted ones too."""

    def __init__(self, ordered: Ordered, depth: float) -> None:
        self.ordered, self.depth = ordered, depth

    def setup(self, worker: Any) -> None:
        self.blocks, self.stop = BlockSearcher(self.ordered, self.depth), np.zeros(1, np.uint8)

    def teardown(self, worker: Any) -> None:
        self.stop[0] = 1


def search_blocks(version: str, name: str, sources: Array, packed: Query) -> list[Answer]:
    """The task that workers run. The wanted vertices travel as bits."""
    worker = dask.get_worker()
    _require_version(worker.address, _version(), version)  # This worker may have joined since the first check.
    resident = worker.plugins.get(name)
    with suppress(Stopped):
        if resident:
            query = packed._replace(wanted=np.unpackbits(packed.wanted, count=resident.ordered.vertices).view(bool))
            blocks = (sources[start : start + BLOCK].copy() for start in range(0, len(sources), BLOCK))
            return [resident.blocks.search(block, query, resident.stop) for block in blocks]
    return []  # The run is over, and nobody waits for this.


class Cluster:
    """A Dask client, and the graphs that its workers hold for one run."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._names: dict[Ordered, str] = {}
        self.slots = self._await_workers()
        """The threads of all workers together."""
        self._check_versions()

    def search(self, blocks: BlockSearcher, sources: Array, query: Query, run: Run) -> Iterator[tuple[int, Answer]]:
        """Answers for consecutive `sources` in any order, each with the position of its first source."""
        block_cost = batch_cost(blocks.ordered, blocks.depth, BLOCK)
        size = BLOCK * max(1, int(min(len(sources) / (2 * self.slots * BLOCK), _TASK_COST / (block_cost + 1))))
        packed, starts = query._replace(wanted=np.packbits(query.wanted)), {}
        with _explained():
            name = self._resident(blocks)
            try:
                for start in range(0, len(sources), size):
                    run.check()
                    batch = sources[start : start + size]
                    task = self._client.submit(search_blocks, _version(), name, batch, packed, pure=False)
                    starts[task] = start
                for task, answers in self._completed(list(starts), run):
                    start = starts.pop(task)
                    if not answers:
                        raise InputError("a worker of the Dask cluster lost the graph")
                    yield from ((start + i * BLOCK, answer) for i, answer in enumerate(answers))
            finally:
                with suppress(Exception):
                    self._client.cancel(list(starts))

    def release(self) -> None:
        """Take the graphs off the workers."""
        while self._names:
            with suppress(Exception):  # A cluster that has gone holds nothing.
                self._client.unregister_worker_plugin(self._names.popitem()[1])

    def _check_versions(self) -> None:
        def installed() -> str:  # A local function travels whole, so it runs whatever the worker has installed.
            version, build = import_module("reachdiam").__version__, "unknown"
            with suppress(ImportError, AttributeError):
                build = import_module("reachdiam.search.cluster").BUILD
            return f"{version} (build {build})"

        with _explained():
            for worker, theirs in self._client.run(installed).items():
                _require_version(worker, theirs, _version())

    def _resident(self, blocks: BlockSearcher) -> str:
        if blocks.ordered not in self._names:
            name = self._names[blocks.ordered] = f"reachdiam-{uuid4().hex}"
            self._client.register_plugin(_Resident(blocks.ordered, blocks.depth), name=name)
        return self._names[blocks.ordered]

    def _completed(self, tasks: list[Any], run: Run) -> Iterator[tuple[Any, list[Answer]]]:
        finished: SimpleQueue[Any] = SimpleQueue()
        for task in tasks:
            task.add_done_callback(finished.put)
        left, heard = len(tasks), time.monotonic()
        while left:
            run.check()
            try:
                task = finished.get(timeout=0.05)
            except Empty:
                if time.monotonic() > heard + 2:
                    self._await_workers(run)
                    heard = time.monotonic()
                continue
            left -= 1
            yield task, task.result()

    def _await_workers(self, run: Run | None = None) -> int:
        deadline = time.monotonic() + IDLE_SECONDS
        with _explained():
            while not (slots := sum(self._client.nthreads().values())):
                if time.monotonic() > deadline:
                    raise InputError(f"the Dask cluster has had no workers for {IDLE_SECONDS} seconds")
                if run:
                    run.check()
                time.sleep(0.1)
        return int(slots)


@contextmanager
def connected(scheduler: str | None, client: Any, threads: int | None) -> Iterator[Cluster]:
    """The cluster of the caller's `client`, or else at the address `scheduler`; "local" starts one."""
    with ExitStack() as stack:
        if client is None:
            client = stack.enter_context(_connect(_start_local(stack, threads) if scheduler == "local" else scheduler))
        elif not isinstance(client, distributed.Client):
            raise InputError(f"client must be a distributed.Client, not {type(client).__name__}")
        cluster = Cluster(client)
        stack.callback(cluster.release)
        yield cluster


def _start_local(stack: ExitStack, workers: int | None) -> Any:
    return stack.enter_context(
        dask.LocalCluster(
            n_workers=workers or usable_cores(),
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            memory_limit=0,
            silence_logs=logging.CRITICAL,
        )
    )


def _connect(address: Any) -> Any:
    try:
        return dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach the Dask scheduler at {address}: {error}") from None


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (Stopped, InputError):
        raise
    except Exception as error:
        advice = "each worker needs this version of reachdiam, and memory for the graph"
        raise InputError(f"the Dask cluster failed ({type(error).__name__}: {error}); {advice}") from error
