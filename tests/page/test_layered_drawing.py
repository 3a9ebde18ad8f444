import re
from itertools import combinations

import numpy as np

from reachdiam import Graph
from reachdiam.page.layered_drawing import BOX_HEIGHT, draw_layers
from tests.oracle import adjacency, random_graph


def test_the_strokes_join_just_the_ends_of_the_edges_and_boxes_stay_apart():
    star = Graph.from_edges([0] * 80, range(1, 81))  # Its second layer is too wide for one row.
    for graph in star, *(random_graph(seed, None, ("dag", "deep-dag")[seed % 2]) for seed in range(16)):
        layers = draw_layers(graph, np.zeros(1, int))
        assert all(box.width / 2 <= box.x <= layers.width - box.width / 2 for box in layers.boxes)
        for one, other in combinations(layers.boxes, 2):
            assert one.top != other.top or abs(one.x - other.x) > (one.width + other.width) / 2
        tail_at, drawn = {(round(box.x, 1), box.top + BOX_HEIGHT): box.label for box in layers.boxes}, set()
        numbers = [(list(map(float, re.findall(r"[\d.]+", stroke.outline))), stroke) for stroke in layers.strokes]
        for (x, y, *_, end_x, _, end_y), stroke in sorted(numbers, key=lambda found: found[0][1]):
            row = end_y if stroke.arrives else end_y - BOX_HEIGHT
            met = [box.label for box in layers.boxes if box.top == row and abs(box.x - end_x) < box.width / 2]
            assert len(met) == stroke.arrives
            drawn |= {(tail_at[x, y], head) for head in met}
            tail_at[end_x, end_y] = tail_at[x, y]
        assert drawn == {(u, v) for u, heads in adjacency(graph).items() for v in heads if u != v}
        assert layers.width < 1000
