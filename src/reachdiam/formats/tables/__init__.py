"""Delimiters, headers, columns and cells: what all tabular input shares."""
