"""From an open file to text: compression, archives and encodings."""
