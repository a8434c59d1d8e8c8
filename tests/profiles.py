"""The Hypothesis profiles: `seeded` by default, and `--hypothesis-profile fuzz` for campaigns."""

from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

# Timing checks flake when every core is busy.
_UNTIMED = settings(deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow])


def load():
    settings.register_profile("seeded", _UNTIMED, derandomize=True)
    settings.register_profile("fuzz", _UNTIMED, derandomize=False, max_examples=1000)
    settings.load_profile("seeded")
    # Hypothesis mixes the literals of whichever modules are loaded into its draws. Under xdist
    # that set varies from run to run, and the seeded draws would vary with it.
    providers.is_local_module_file = lambda path: False


def is_fuzzing():
    return not settings().derandomize
