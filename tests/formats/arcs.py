"""A graph in a form that tests can compare."""


def arcs(graph):
    """The set of (source, target), or of (source, target, weight), in the user's labels."""
    columns = [graph.named(graph.tails), graph.named(graph.heads)]
    return set(zip(*columns, *([graph.weights.tolist()] if graph.weighted else []), strict=True))


def notes(graph):
    return "\n".join(graph.origin.notes)
