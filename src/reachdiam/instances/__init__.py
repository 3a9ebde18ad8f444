"""Graphs made to order: the paper's hard instances, and families for tests and benchmarks."""
