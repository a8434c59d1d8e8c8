"""How is a cheaper cover found, given a point of the LP?"""
