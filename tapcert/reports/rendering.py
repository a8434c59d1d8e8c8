"""Fills a template. Escaping is on, and the page's policy lets only our own script run."""

import base64
import hashlib
from functools import cache
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from tapcert import __version__
from tapcert.errors import counted
from tapcert.reports.wording import priced, rounded_up, shortened
from tapcert.verifier.text import number_text, percent_text

_SCRIPTS = "drawing.js", "cuts.js", "page.js"


def render(template: str, **values: object) -> str:
    script, style = Markup("\n").join(map(_asset, _SCRIPTS)), _asset("page.css")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    page = _environment().get_template(template)
    return page.render(values, script=script, style=style, digest=digest, version=__version__)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters.update(counted=counted, priced=priced, up=rounded_up, text=shortened)
    environment.filters.update(number=number_text, percent=percent_text)
    return environment


def _asset(name: str) -> Markup:
    return Markup(files(__package__).joinpath("templates", name).read_text(encoding="utf-8"))
