"""One format a file, each with a function `read`, and the helpers that several of them share."""
