"""Which links may be added, and at what cost?"""
