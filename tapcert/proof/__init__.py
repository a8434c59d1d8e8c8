"""What is a proof of a lower bound, and how do dual prices become its steps?"""
