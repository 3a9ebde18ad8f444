"""Turning kernels, which are plain Python over arrays, into machine code."""
