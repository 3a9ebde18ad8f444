"""The exact engine: close vertices by eccentricity bounds until no pair can beat the longest path found."""
