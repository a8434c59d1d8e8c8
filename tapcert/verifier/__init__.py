"""The trusted core: checks a certificate as `docs/certificate-format.md` specifies.

It uses only the standard library. A copy of this folder runs as `python -S -m verifier FILE`.
"""

from .claim import verify_document, verify_file
from .verdict import Verdict

__all__ = ["Verdict", "verify_document", "verify_file"]
