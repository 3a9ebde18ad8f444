"""Writing tables and graphs."""
