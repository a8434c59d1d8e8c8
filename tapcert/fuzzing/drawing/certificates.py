"""One certificate file for each drawn solution."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from tapcert.errors import OutputError
from tapcert.outputs.atomic import AnyPath
from tapcert.outputs.certificate import save_certificate


def save_draw(directory: AnyPath, document: Mapping[str, object]) -> Path:
    """Name the file by its content, so that writers who collide write the same bytes."""
    digest = hashlib.sha256(json.dumps(document).encode()).hexdigest()
    path = ensure_folder(directory) / f"{digest[:20]}.cert.json"
    save_certificate(document, path)
    return path


def ensure_folder(directory: AnyPath) -> Path:
    try:
        Path(directory).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"cannot create the folder {directory}: {error.strerror}") from None
    return Path(directory)
