"""Is the file a certificate at all? Nothing in this folder judges whether it is true."""
