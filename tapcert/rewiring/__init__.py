"""The paper on k-wide trees: the LP, both roundings and their guarantees."""
