"""Maximum flow by push-relabel (Goldberg and Tarjan), first in first out, with periodic exact labels."""

from __future__ import annotations

from typing import NamedTuple

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.primitives import index, stopped


class Network(NamedTuple):
    """Residual arcs as adjacency lists. All arrays are int32."""

    offsets: Array
    heads: Array
    twin: Array
    """The position of each arc's reverse."""
    room: Array
    """What each arc can still carry."""
    excess: Array
    """What each node has to give if positive, or can take if negative."""


@kernel
def drain(network: Network, height: Array, cursor: Array, queue: Array, queued: Array, stop: Array) -> None:
    """Move as much excess as possible to the nodes that can take it. The rest stays wherever it got stuck.

    A round takes about O(n + m): exact labels, then pushes until relabelling has used up its budget.
    `height`, `cursor`, `queue` and `queued` are int32 scratch with an entry for each node.
    """
    offsets, heads, twin, room, excess = network
    nodes = len(excess)
    while not stopped(stop):
        # Every node starts in the queue, the farthest first, so that excess merges on its way down.
        waiting = _relabel_all(network, height, cursor, queue, queued)
        if waiting == 0:
            return
        front, back, budget = waiting - 1, nodes - 1, (nodes + len(heads)) // 8 + 64
        while waiting and budget > 0 and not stopped(stop):
            v = queue[index(front)]
            front, waiting = front - 1 if front else nodes - 1, waiting - 1
            queued[index(v)] = 0
            while excess[index(v)] > 0 and height[index(v)] < nodes:
                arc, start = cursor[index(v)], offsets[index(v)]
                if arc == offsets[index(v + 1)]:
                    lowest = nodes
                    for other in range(index(start), index(arc)):
                        if room[other] > 0:
                            lowest = min(lowest, height[index(heads[other])] + 1)
                    height[index(v)], cursor[index(v)] = lowest, start
                    budget -= 4 + arc - start
                    continue
                w = index(heads[index(arc)])
                if room[index(arc)] == 0 or height[w] >= height[index(v)]:
                    cursor[index(v)] += 1
                    continue
                amount = min(excess[index(v)], room[index(arc)])
                room[index(arc)] -= amount
                room[index(twin[index(arc)])] += amount
                excess[index(v)] -= amount
                excess[w] += amount
                if excess[w] > 0 and not queued[w]:
                    queue[index(back)], queued[w] = w, 1
                    back, waiting = back - 1 if back else nodes - 1, waiting + 1


@kernel
def _relabel_all(network: Network, height: Array, cursor: Array, queue: Array, queued: Array) -> int:
    """Set each height to the distance to a node with negative excess, and queue the nodes by height.

    The queue ends at the farthest node with positive excess. Returns its length: zero if no excess can move.
    """
    offsets, heads, twin, room, excess = network
    nodes, reached = len(excess), 0
    for v in range(nodes):
        height[v], cursor[v], queued[v] = 0 if excess[v] < 0 else nodes, offsets[v], 0
        queue[index(reached)] = v
        reached += excess[v] < 0
    done, waiting = 0, 0
    while done < reached:
        v = queue[index(done)]
        done += 1
        waiting = done if excess[index(v)] > 0 else waiting
        for arc in range(index(offsets[index(v)]), index(offsets[index(v + 1)])):
            w = index(heads[arc])
            if height[w] == nodes and room[index(twin[arc])] > 0:
                height[w], queue[index(reached)] = height[index(v)] + 1, w
                reached += 1
    for i in range(waiting):
        queued[index(queue[i])] = 1
    return waiting
