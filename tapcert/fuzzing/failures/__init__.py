"""How is a failure saved and opened?"""
