"""The pivot recursion of Jambulapati, Liu and Sidford, and the method `pivots`."""

from reachdiam.methods.declaration import SEED, Method

PIVOTS = Method("pivots.method", (SEED,))
