"""Distances from many sources on roads and grids, by PHAST (Delling, Goldberg, Nowatzyk and Werneck, 2011).

`contraction` ranks the vertices and adds shortcuts, so that every distance has a path that first climbs in rank and
then descends. `sweep` then serves a vector of sources with one pass up and one pass down, whatever the weights.
`searcher` decides whether that repays the contraction.
"""
