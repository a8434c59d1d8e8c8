"""The Hypothesis profiles: `seeded` by default, and `--hypothesis-profile fuzz` for campaigns.

Seeded draws repeat as long as tests take wide ranges and text from `steady.py`.
"""

from hypothesis import HealthCheck, settings

# Timing checks flake when every core is busy.
_UNTIMED = settings(deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow])


def load():
    settings.register_profile("seeded", _UNTIMED, derandomize=True)
    settings.register_profile("fuzz", _UNTIMED, derandomize=False, max_examples=1000)
    settings.load_profile("seeded")


def is_fuzzing():
    return not settings().derandomize
