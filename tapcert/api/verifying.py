"""Checks a certificate file, and loads no solver."""

from os import PathLike

from tapcert.verifier import Verdict, verify_file


def verify(path: str | PathLike[str], instance: str | PathLike[str] | None = None) -> Verdict:
    """Judge the certificate at `path`. The verdict is truthy when it is valid.

    With `instance`, the certificate must also be about that JSON instance file.
    A false, malformed or missing file raises nothing: the verdict gives the reason.

    >>> verdict = verify("no-such-file.cert.json")
    >>> verdict.valid, verdict.code
    (False, 'unreadable')
    """
    return verify_file(path, instance)
