"""How does a typed line become a call of a command's function? click does the parsing."""
