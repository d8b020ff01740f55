"""Ernst's geometry factor against ILRI Publication 16, table 8.2."""

import pytest

from drainage.drains.ernst import geometry_factor

DEPTH_RATIOS = (1, 2, 4, 8, 16, 32)
# A row for each K_b/K_t, and a column for each D_b/D_t.
PUBLISHED = {
    1: (2.0, 3.0, 5.0, 9.0, 15.0, 30.0),
    2: (2.4, 3.2, 4.6, 6.2, 8.0, 10.0),
    3: (2.6, 3.3, 4.5, 5.5, 6.8, 8.0),
    5: (2.8, 3.5, 4.4, 4.8, 5.6, 6.2),
    10: (3.2, 3.6, 4.2, 4.5, 4.8, 5.0),
    20: (3.6, 3.7, 4.0, 4.2, 4.4, 4.6),
    50: (3.8, 4.0, 4.0, 4.0, 4.2, 4.6),
}


@pytest.mark.parametrize("k_ratio", PUBLISHED)
def test_every_cell_is_the_published_one(k_ratio):
    assert [geometry_factor(k_ratio, ratio) for ratio in DEPTH_RATIOS] == pytest.approx(PUBLISHED[k_ratio])


@pytest.mark.parametrize(("k_ratio", "published"), [(0.01, 1), (0.1, 1), (51, 4), (1000, 4)])
def test_beyond_the_table_the_factor_is_one_over_tight_soil_and_four_over_an_aquifer(k_ratio, published):
    assert [geometry_factor(k_ratio, ratio) for ratio in DEPTH_RATIOS] == pytest.approx([published] * 6)


@pytest.mark.parametrize("k_ratio", [0.1, *PUBLISHED, 1000])
def test_with_no_lower_soil_the_factor_is_that_of_one_layer(k_ratio):
    assert geometry_factor(k_ratio, 0) == pytest.approx(1)


def test_midway_between_four_cells_the_factor_is_their_mean():
    assert geometry_factor(1.5, 12) == pytest.approx((9.0 + 15.0 + 6.2 + 8.0) / 4)
