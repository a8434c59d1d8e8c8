"""How does the paper augment a k-wide tree?"""
