"""What a graph is made of: components, chain covers, tree decompositions, separators."""
