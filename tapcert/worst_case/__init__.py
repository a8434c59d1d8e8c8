"""On which instance is a ratio or an integrality gap highest?"""
