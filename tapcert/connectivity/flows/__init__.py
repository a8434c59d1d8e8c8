"""Which cuts are too weak? Augmenting searches between nearby nodes find them."""
