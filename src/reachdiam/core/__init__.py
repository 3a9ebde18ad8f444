"""What a graph is built from: labels, weights, adjacency lists, strong components and the memory for them."""
