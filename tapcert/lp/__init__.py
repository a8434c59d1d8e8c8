"""How are linear programs solved? HiGHS searches in floats, and stays in this folder."""
