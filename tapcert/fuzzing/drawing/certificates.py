"""Saves the certificate of each draw."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from tapcert.fuzzing.documents import ensure_folder
from tapcert.outputs.atomic import AnyPath
from tapcert.outputs.certificate import save_certificate


def save_draw(directory: AnyPath, document: Mapping[str, object]) -> Path:
    """Name the file by its content, so that two writers of one name write the same bytes."""
    digest = hashlib.sha256(json.dumps(document).encode()).hexdigest()
    path = ensure_folder(directory) / f"{digest[:20]}.cert.json"
    save_certificate(document, path)
    return path
