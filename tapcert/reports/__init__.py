"""Self-contained pages about certificates, `rewire` runs and campaigns."""
