"""What should a value be? These plain, slow definitions import no other part of tapcert."""


class OutOfReachError(Exception):
    """The instance is too large for a reference, so the check that needs it counts as skipped."""
