import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Tests run side by side, each on one core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "quick", derandomize=True, max_examples=40, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), derandomize=False, max_examples=3000)
settings.load_profile("quick")


def pytest_configure(config):
    # These import numpy, which must come after its threads are limited.
    from tests.warning_codes.source import codes_in_source
    from tests.warning_codes.tally import Tally

    config.pluginmanager.register(Tally(codes_in_source), "warning-codes")


@pytest.fixture(scope="session")
def reference_data():
    """The folder of public measurements, which is not part of the project."""
    folder = os.environ.get("DRAINAGE_REFERENCE_DATA", "")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set DRAINAGE_REFERENCE_DATA to the folder of public measurements")
    return Path(folder)
