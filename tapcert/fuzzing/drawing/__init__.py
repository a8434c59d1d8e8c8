"""Which instances does a campaign draw?"""
