"""Networks, bridge trees, links and exact costs."""
