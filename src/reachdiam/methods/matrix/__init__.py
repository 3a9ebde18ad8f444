"""Boolean and min-plus matrix products, and the methods `matrix` and `matrix-approx`."""

from reachdiam.methods.declaration import Method, Option, positive

EPSILON = Option("epsilon", float, "E", "The relative error of matrix-approx.  [default: 0.1]", positive)
MATRIX = Method("matrix.method")
MATRIX_APPROX = Method("matrix.approximate", (EPSILON,))
