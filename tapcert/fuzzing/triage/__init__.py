"""Which saved failures still fail, and how does one become a test?"""
