"""Which nodes and edges does a file in a graph format hold?"""
