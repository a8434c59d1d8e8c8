"""On which instances does a solver go wrong?"""
