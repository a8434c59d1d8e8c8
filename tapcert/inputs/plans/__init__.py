"""Which candidates does a plan of the user's choose?"""
