"""How is a failure saved, opened and replayed?"""
