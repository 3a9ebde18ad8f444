"""Reading graphs from files and from other libraries, and writing tables."""
