"""How is the LP solved approximately, in near-linear time, where the simplex method is too slow?"""

LARGE_TREE = 20_000  # From this size on, the simplex method is too slow to go first.
