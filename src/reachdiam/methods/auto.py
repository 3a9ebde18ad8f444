from reachdiam.methods.bounds import solve as solve
