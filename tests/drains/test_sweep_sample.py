"""A few sites of the random sweep. The section is the reference, and a round trip must give back its own input."""

import pytest

from tests.drains import sweep


@pytest.mark.parametrize("seed", [4, 5, 7, 11, 14])
def test_no_formula_misleads_and_every_key_comes_back(seed):
    tally = sweep.try_site(seed)
    assert tally.total("answers") >= 10
    assert tally.faults == []
