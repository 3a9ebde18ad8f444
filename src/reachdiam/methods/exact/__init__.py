"""The exact engine: close vertices by eccentricity bounds until no pair can beat the longest path found."""

from reachdiam.methods.declaration import Method

BOUNDS = Method("exact.method", on_clusters=True)
