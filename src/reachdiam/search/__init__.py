"""Searching from one source or from many, on the kernel that suits the graph, here or on a cluster."""
