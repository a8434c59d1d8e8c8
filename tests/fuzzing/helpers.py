"""What the fuzzer's tests share."""

import time
from pathlib import Path

import psutil

from tapcert import Instance
from tapcert.fuzzing.finding import Finding

ROOT = Path(__file__).parents[2]
VERSION_1 = Path(__file__).with_name("version_1")
NETWORKX = "examples.networkx_adapter:augment"


def named(function):
    return f"tests.fuzzing.solvers:{function}"


def path_of(nodes, cost=1):
    return Instance([(v, v + 1) for v in range(nodes - 1)], [(0, nodes - 1, cost)])


def finding_on(instance, invariant="covered", cause="bridges left"):
    return Finding(invariant=invariant, cause=cause, message="wrong", instance=instance, seed=0)


def eventually(condition, seconds=120):
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, "the condition never held"
        time.sleep(0.02)
    return value


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
