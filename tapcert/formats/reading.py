"""Reads a network and its candidate links from files."""

import json
from decimal import Decimal
from pathlib import Path

from tapcert.errors import InputError
from tapcert.formats.atomic import AnyPath
from tapcert.formats.instance_json import instance_from_json
from tapcert.model.instance import Instance


def read_instance(path: AnyPath) -> Instance:
    try:
        return instance_from_json(json.loads(Path(path).read_bytes(), parse_float=Decimal))
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from None
