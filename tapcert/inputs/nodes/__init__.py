"""Which node does another file mean, and how are its coordinates to be taken?"""
