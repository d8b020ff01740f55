"""`check` refuses what `run` would, without the long solves."""

import pytest

import drainage
from drainage.unsaturated import solver
from tests.support import CASES, command, example, refused

TILE = CASES / "tile-drainage" / "site.toml"


def only(case, kind):
    """The dotted key of a case's one table of a kind."""
    (name,) = case[kind]
    return f"{kind}.{name}"


@pytest.mark.parametrize(
    ("method", "kind", "key", "value"),
    [
        ("layout", "field", "outlet", [900, 0]),
        ("layout", "field", "setback", "150 m"),
        ("manning", "field", "area", "9000 ha"),
        ("green-ampt", "column", "initial_theta", 0.99),
        ("well", "flow", "discharge", "90000 m3/d"),
    ],
)
def test_a_fault_that_only_the_method_finds_is_found(method, kind, key, value):
    case = example(method)
    overrides = {f"{only(case, kind)}.{key}": value}
    assert "\n".join(map(str, drainage.check(case, overrides=overrides))) == refused(case, **overrides)


def test_richards_equation_is_not_solved(monkeypatch):
    monkeypatch.setattr(solver, "node_depths", None)
    assert drainage.check(example("richards")) == []


def test_a_layout_is_checked_though_its_design_waits_for_the_weather_record(monkeypatch):
    monkeypatch.setattr("drainage.drains.record.balance._steps", None)
    assert drainage.check(TILE) == []
    (problem,) = drainage.check(TILE, overrides={"field.forty.setback": "2000 ft"})
    assert "no ground is left" in problem.message


def test_the_name_of_an_output_is_checked(tmp_path):
    ran = command("check", CASES / "ilri-8-1.toml", "-o", tmp_path / "report.doc")
    assert (ran.exit_code, "end the name in" in ran.stderr) == (2, True)
