"""Which edges does a table of text list?"""
