from reachdiam.methods.all_sources import solve as solve
