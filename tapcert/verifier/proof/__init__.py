"""Does every cover cost at least the proof's bound?"""
