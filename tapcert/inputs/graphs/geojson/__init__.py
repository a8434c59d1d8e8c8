"""Which lines of a map meet, and where?"""
