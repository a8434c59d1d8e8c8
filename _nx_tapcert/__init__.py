"""Describes tapcert's backend. Every `import networkx` runs this, so it imports nothing."""


def get_info() -> dict[str, object]:
    return {
        "backend_name": "tapcert",
        "project": "tapcert",
        "package": "tapcert",
        "short_summary": "Least-weight connectivity augmentation, checked by a verifier.",
        "functions": {
            "k_edge_augmentation": {
                "additional_docs": "Searches for the optimum at every k, for about 10 s at most."
            }
        },
    }
