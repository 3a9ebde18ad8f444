"""The public functions: each checks its arguments, loads the graph and calls the layer below."""
