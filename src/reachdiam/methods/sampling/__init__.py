"""The method `sampling`: searches from random sources."""

from reachdiam.methods.declaration import ERROR, SEED, Method, Option, probability

FAILURE_PROBABILITY = Option(
    "failure_probability", float, "P", "How often sampling may miss its error.  [default: 0.01]", probability
)
SAMPLING = Method("sampling.method", (ERROR, FAILURE_PROBABILITY, SEED), on_clusters=True)
