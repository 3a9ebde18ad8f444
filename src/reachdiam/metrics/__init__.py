"""Beyond the largest distance: every vertex's eccentricity, and the distribution of distances."""
