"""How do listed links reach a connectivity? By branch and cut, over the cuts found weak."""
