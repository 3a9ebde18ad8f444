"""Tasks, the pool, and working ahead of a consumer."""

import threading
import time

import pytest

from reachdiam.core import threads as module
from reachdiam.core.threads import Pool, Task, map_ahead, settle


def ended(threads):
    for thread in threads:
        thread.join(10)
    return not any(thread.is_alive() for thread in threads)


def together(pool, count):
    """The threads of so many tasks, each of which ends only once all have begun."""
    barrier = threading.Barrier(count, timeout=10)

    def meet():
        barrier.wait()
        return threading.current_thread()

    return {task.result() for task in [pool.submit(meet) for _ in range(count)]}


def test_a_task_is_either_run_or_cancelled():
    calls = []
    run, cancelled = Task(calls.append, "run"), Task(calls.append, "cancelled")
    assert not run.wait(0) and cancelled.cancel()
    run.run()
    cancelled.run()
    assert calls == ["run"] and run.wait(0) and not run.cancel()


def test_a_pool_has_all_its_threads_again_after_they_were_dismissed_or_idle():
    pool = Pool(3)
    for _ in range(50):
        assert len(dismissed := together(pool, 3)) == 3
        pool.dismiss()
    assert ended(dismissed)
    assert ended(together(pool, 3))
    assert len(together(pool, 3)) == 3


def test_a_pool_keeps_to_its_size(monkeypatch):
    monkeypatch.setattr(module, "_IDLE", 5)
    pool = Pool(2)
    tasks = [pool.submit(lambda: time.sleep(0.001) or threading.current_thread()) for _ in range(30)]
    used = {task.result() for task in tasks}
    pool.dismiss()
    assert len(used) <= 2 and ended(used)


def test_settling_waits_for_what_has_begun_and_drops_the_rest():
    pool, begun, calls = Pool(1), threading.Event(), []
    first = pool.submit(lambda: begun.set() or time.sleep(0.05) or calls.append("first"))
    second = Task(calls.append, "second")
    begun.wait()
    assert settle([first, second]) == [first]
    second.run()
    assert calls == ["first"]


@pytest.mark.parametrize("threads", [1, 3])
def test_work_ahead_keeps_the_order_and_stays_close(threads, monkeypatch):
    monkeypatch.setattr(module, "usable_cores", lambda: threads)
    taken = []
    for at, result in enumerate(map_ahead(str, (taken.append(item) or item for item in range(20)))):
        assert result == str(at) and len(taken) <= at + threads + 1
    assert at == 19


def test_work_ahead_raises_an_error_in_its_turn(monkeypatch):
    monkeypatch.setattr(module, "usable_cores", lambda: 3)
    results = []
    with pytest.raises(ZeroDivisionError):
        results.extend(map_ahead(lambda number: 6 // number, [3, 2, 1, 0, -1, -2]))
    assert results == [2, 3, 6]
