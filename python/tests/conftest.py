import signal
from pathlib import Path

import pytest

import matchcert

ROOT = Path(__file__).parents[2]

# A shell's background job ignores Ctrl-C, so the tests that send it would never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def instances():
    return ROOT / "instances"


@pytest.fixture
def figure_4(instances):
    return matchcert.Market(instances / "figure-4.json")


@pytest.fixture
def hard_market():
    """No search ends on it."""
    return matchcert.generate("independent-tiers", 400, tier_size=40, seed=1)
