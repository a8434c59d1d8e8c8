"""Keeps what the audit of a draw produced."""

from tapcert.fuzzing.drawing.certificates import save_draw
from tapcert.fuzzing.failures.folder import save_violation
from tapcert.verifier import verify_file


def save_and_judge(folder, instance, audit, connectivity=None):
    """Fail on any violation, and on any certificate that does not verify from disk."""
    # Each step of shrinking replaces the file with a smaller failure.
    saved = [
        save_violation(folder / "failures", instance, violation, 0, connectivity)
        for violation in audit.violations
    ]
    assert not saved, "\n".join(
        f"{violation.invariant}: {violation.message} (saved as {path})"
        for violation, path in zip(audit.violations, saved, strict=True)
    )
    for document in audit.certificates.values():
        verdict = verify_file(save_draw(folder / "draws", document))
        assert verdict.valid, verdict.reason
