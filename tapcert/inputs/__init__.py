"""Which network and which candidate links do a user's files describe?"""
