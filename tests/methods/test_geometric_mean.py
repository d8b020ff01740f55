import pytest

from tests.support import codes, example, inline, refused, run


def site(*slowness, bottom="5 m"):
    """Holes that differ only in their times, so that K is inversely proportional to `slowness`."""
    hole = example("auger-hole")["test"]["AH1"] | {"reference_height": None}
    tests = {
        f"T{n}": hole | {"readings": inline(time_s=[0, 45 * factor, 90 * factor], depth_cm=[100, 95.4, 91.2])}
        for n, factor in enumerate(slowness)
    }
    layers = [{"bottom": bottom, "k": {"from": list(tests)}}, {"bottom": "6 m", "k": "1 m/d"}]
    return {"test": tests, "layer": layers, "drains": example("hooghoudt")["drains"]}


def test_a_layer_takes_the_geometric_mean_and_the_design_its_limits():
    case = site(0.5, 1, 2, bottom="1.8 m")
    del case["layer"][1]
    result = run(case)
    assert result.value("layer.1", "k") == pytest.approx(result.value("T1", "k"))
    assert result.value("layer.1", "spread") == pytest.approx(2)
    for end in ("low", "high"):
        at_limit = run(case, layer__1__k=f"{result.value('layer.1', f'k_{end}')} m/d")
        assert result.value("design", f"spacing_{end}") == pytest.approx(at_limit.value("design", "spacing"), rel=2e-3)


@pytest.mark.parametrize(
    ("case", "code"),
    [
        (site(1), "few-tests"),
        (site(1, 1.1, 0.9, 1.2, 1, 1, 0.8, 1, 30), "outlier"),
        (site(1, 2, 3, bottom="1 m"), "test-outside-layer"),
    ],
)
def test_warning(case, code):
    assert codes(run(case), "layer.1") == [code]


def test_a_test_cannot_count_twice():
    assert "listed twice" in refused(site(1, 2), layer__1__k={"from": ["T0", "T0"]})
