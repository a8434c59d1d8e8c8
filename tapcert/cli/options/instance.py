"""`--instance`: the user's own files, which a certificate must be about."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from tapcert.api.verifying import PlainJson, verifier_reads
from tapcert.cli.options.files import only_file
from tapcert.cli.options.network import NetworkOptions
from tapcert.cli.parsing.signature import Option, with_parameters
from tapcert.errors import InputError

if TYPE_CHECKING:
    from tapcert.model.instance import Instance

_INSTANCE = Annotated[
    list[Path] | None,
    Option(metavar="FILE", help="Your own network, which the certificate must be about."),
]


@dataclass(frozen=True)
class OwnFiles:
    """`reading` holds the options of `solve` that say how to read the network."""

    network: Path | None
    reading: Mapping[str, Any]

    @property
    def files(self) -> list[Path]:
        return NetworkOptions(self.network, **self.reading).files if self.network else []

    @cached_property
    def instance(self) -> "Instance | None":
        return NetworkOptions(self.network, **self.reading).load() if self.network else None

    @cached_property
    def for_verifier(self) -> "PlainJson | Instance | None":
        """The file itself where the verifier can read it, so that no other reader is trusted."""
        if self.network and not self.reading and verifier_reads(self.network):
            return PlainJson(self.network)
        return self.instance

    @property
    def notes(self) -> tuple[str, ...]:
        given = self.for_verifier
        return () if given is None or isinstance(given, PlainJson) else given.notes


def checks_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Spread a command's first parameter, an `OwnFiles`, into its command-line options."""
    _, *own = inspect.signature(command).parameters.values()
    shared = inspect.signature(NetworkOptions).parameters.values()
    reading = [given for given in shared if given.name not in ("network", "root")]

    @wraps(command)
    def spread(instance: list[Path] | None, **arguments: Any) -> None:
        values = {given.name: arguments.pop(given.name) for given in reading}
        options = {name: value for name, value in values.items() if value not in (None, [])}
        if options and not instance:
            raise InputError(f"--{next(iter(options)).replace('_', '-')} needs --instance")
        command(
            OwnFiles(only_file("--instance", instance) if instance else None, options), **arguments
        )

    keyword = inspect.Parameter.KEYWORD_ONLY
    network = inspect.Parameter("instance", keyword, default=None, annotation=_INSTANCE)
    return with_parameters(spread, [*own, network, *reading])
