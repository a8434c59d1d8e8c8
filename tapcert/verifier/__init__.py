"""The trusted core: checks a certificate as `docs/certificate-format.md` specifies."""

from .claim import verify_document, verify_file
from .verdict import Verdict

__all__ = ["Verdict", "verify_document", "verify_file"]
