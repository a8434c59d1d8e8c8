"""How does tapcert stand in for `networkx.k_edge_augmentation`? See `docs/networkx.md`."""
