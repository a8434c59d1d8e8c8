"""Which links are best where every pair of nodes is one, at cost 1?"""
