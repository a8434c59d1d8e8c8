"""How is an answer written to a file?"""
