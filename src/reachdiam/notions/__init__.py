"""The related diameters: classical, round-trip and min. They cover all pairs, so they may be infinite."""
