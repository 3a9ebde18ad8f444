"""Chain covers of a DAG, and the two methods that search from their chains: `chains` and `chain-sampling`."""

from reachdiam.methods.declaration import ERROR, Method

CHAINS = Method("chains.method")
CHAIN_SAMPLING = Method("chains.sampling", (ERROR,))
