"""Which inequalities hold for every cover, and cut off a fractional point?"""
