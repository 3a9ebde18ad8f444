"""Building chains in a DAG whose vertices are numbered in topological order. All arrays are int32."""

from __future__ import annotations

from reachdiam.arrays import CSR, Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import index, stopped


@kernel
def follow_flow(out: CSR, flow: Array, joins: Array, chain: Array, pools: Array, stop: Array) -> None:
    """Give each vertex the number of its `chain`. The vertices marked in `joins` continue an earlier one.

    Each vertex has a pool of unfinished chains. It adds itself to one of them or to a new one, and hands
    `flow[arc]` of them down each arc; those left over end. `pools` is zeros of the shape (4, n).
    """
    size, first, last, behind = pools[0], pools[1], pools[2], pools[3]
    chains = 0
    for v in range(len(chain)):
        if stopped(stop):
            return
        if joins[v]:
            chain[v] = first[v]
        else:
            chain[v] = chains
            _pour(pools, v, chains, chains, 1)
            chains += 1
        for arc in range(out.offsets[v], out.offsets[v + 1]):
            if flow[arc]:
                start = end = first[v]
                if flow[arc] == size[v]:
                    end = last[v]
                else:
                    for _ in range(flow[arc] - 1):
                        end = behind[index(end)]
                first[v] = behind[end]
                size[v] -= flow[arc]
                _pour(pools, out.heads[arc], start, end, flow[arc])


@inlined
def _pour(pools: Array, v: int, start: int, end: int, count: int) -> None:
    """Put the linked list of `count` chains from `start` to `end` at the front of the pool of v."""
    size, first, last, behind = pools[0], pools[1], pools[2], pools[3]
    if size[v] == 0:
        last[v] = end
    behind[end], first[v] = first[v], start
    size[v] += count


@kernel
def take_richest_path(out: CSR, uncovered: Array, richest: Array, chain: Array, flow: Array) -> int:
    """Cover the path with the most `uncovered` vertices, write those to `chain`, and return their number.

    `uncovered` holds ones and zeros, and `richest` is scratch. Each arc between the chain's ends gains a unit
    of `flow`. It takes O(n + m).
    """
    offsets, heads = out.offsets, out.heads
    start, most = 0, 0
    for v in range(len(uncovered) - 1, -1, -1):
        best = 0
        for arc in range(index(offsets[index(v)]), index(offsets[index(v + 1)])):
            best = max(best, richest[index(heads[arc])])
        best += uncovered[index(v)]
        richest[index(v)] = best
        if best >= most:
            start, most = v, best
    taken = 0
    while taken < most:
        chain[taken] = start
        taken += uncovered[start]
        uncovered[start] = 0
        for arc in range(offsets[start], offsets[start + 1]):
            if richest[heads[arc]] == most - taken:
                start = heads[arc]
                flow[arc] += 0 < taken < most
                break
    return most
