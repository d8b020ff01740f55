"""Campaigns of auger holes on a barrier, simulated by Runge–Kutta on Kirkham and van Bavel's exact series."""

import csv
import json
import tomllib
from functools import cache

import numpy as np
import pytest
from scipy import stats

from tests.permeameters.test_auger_hole import simulated
from tests.permeameters.test_refusals import READ
from tests.support import codes, command, example, inline, refused, run

HEADINGS = "test,x [m],y [m],water_table_depth [m],hole_depth [m],barrier_depth [m],time [s],drawdown [m]"
# Name, K, and the depth of the water table. Each hole reaches 0.8 m below it.
HOLES = [("A", 0.3, 0.1), ("B", 0.6, 0.15), ("C", 1.2, 0.2), ("D", 2, 1.1), ("E", 4, 1.2)]
TRUE_K = [k for _, k, _ in HOLES]


@cache
def levels():
    """Times at K = 1 m/d, in seconds, and the drawdowns at them."""
    seconds = np.linspace(0, 60, 5)
    return list(zip(seconds, simulated(1, seconds / 86400), strict=True))


def lines():
    found = [HEADINGS]
    for number, (name, k, rest) in enumerate(HOLES):
        first = f"{name},{155_000 + 40 * number},{463_000 + 7 * number**2},{rest},{rest + 0.8:.2f},{rest + 0.8:.2f}"
        found += [f"{',' * 5 if time else first},{time / k:.3f},{level:.5f}" for time, level in levels()]
    return found


def survey(folder, rows=None, **keys):
    (folder / "holes.csv").write_text("\n".join(rows or lines()), encoding="utf-8")
    each = {"method": "auger-hole", "radius": "4 cm"}
    return {"test": {"S": {"method": "campaign", "each": each, "readings": str(folder / "holes.csv")} | keys}}


def message(result, code, name="S"):
    return " ".join(w["message"] for w in result["results"][name]["warnings"] if w["code"] == code)


def test_each_k_and_the_statistics_of_the_log_normal(tmp_path):
    result, logs = run(survey(tmp_path)), np.log(TRUE_K)
    assert result.value("S", "test_k") == pytest.approx(TRUE_K, rel=0.003)
    limits = np.exp(stats.t.interval(0.9, 4, logs.mean(), stats.sem(logs)))
    assert [result.value("S", key) for key in ("k_low", "k_high")] == pytest.approx(limits, rel=0.003)
    spread = np.log(result.value("S", "spread"))
    needed = next(n for n in range(2, 999) if np.exp(stats.t.ppf(0.95, n - 1) * spread / np.sqrt(n)) <= 1.25)
    assert result.value("S", "further_tests") == needed - 5


def test_the_limits_of_a_mean_hold_the_median_nine_times_in_ten():
    noise, hits = np.random.default_rng(2), 0
    each = {"method": "constant-head", "length": "1 m", "area": "1 m2", "head_difference": "1 m"}
    for _ in range(100):
        readings = {"test": list("abcde"), "discharge [m3/d]": noise.lognormal(0, 0.8, 5).tolist()}
        result = run({"test": {"S": {"method": "campaign", "each": each, "readings": readings}}})
        hits += result.value("S", "k_low") < 1 < result.value("S", "k_high")
    assert hits == pytest.approx(90, abs=7)


@pytest.mark.parametrize(
    ("line", "text", "words"),
    [
        (9, ",,,,,,10,0.45", "runs backwards"),
        (9, ",,,,,,50,0.4x5", "0.4x5"),
        (9, ",,,,,,50,4.5", "below the hole's bottom"),
        (9, ",,,0.3,,,50,0.45", "`water_table_depth` changes"),
        (9, ",,,,,,50,0,45", "a comma may be a decimal mark"),
        (7, "B,1,1,0.15,,0.95,0,0.5", "`hole_depth` is missing"),
        (7, "B,1,1,-0.15,0.95,0.95,0,0.5", "water_table_depth"),
        (7, "B,1,1,0.15,0.95,0.5,0,0.5", "below the barrier"),
    ],
)
def test_a_bad_test_is_named_with_its_line_and_spares_the_others(tmp_path, line, text, words):
    rows = lines()
    rows[line - 1] = text
    result = run(survey(tmp_path, rows))
    assert list(result.value("S", "failed")) == ["B"]
    assert result.value("S", "test_k") == pytest.approx([0.3, 1.2, 2, 4], rel=0.003)
    said = message(result, "test-failed")
    assert said.startswith("B gives no result")
    assert words in said
    assert f"holes.csv, line {line}:" in said


def test_a_campaign_with_no_good_test_is_refused(tmp_path):
    assert "one reading shows no change" in refused(survey(tmp_path, lines()[:2]))


def test_a_name_that_is_used_twice_does_not_merge_two_holes(tmp_path):
    result = run(survey(tmp_path, [row.replace("E,", "A,") for row in lines()]))
    assert list(result.value("S", "tests")) == ["B", "C", "D"]


def test_a_first_row_that_is_struck_out_does_not_pass_its_readings_to_the_test_above(tmp_path):
    rows = lines()
    rows[6] = f"# {rows[6]}"
    result = run(survey(tmp_path, rows))
    assert result.value("S", "test_k") == pytest.approx([0.3, 1.2, 2, 4], rel=0.003)


def test_each_layer_takes_the_tests_that_are_centred_in_it(tmp_path):
    layers = [{"bottom": f"{bottom} m", "k": {"from": ["S"]}} for bottom in (1.05, 2)]
    result, means = run(survey(tmp_path) | {"layer": layers}), [0.6, 8**0.5]
    assert [result.value(f"layer.{n}", "k") for n in (1, 2)] == pytest.approx(means, rel=0.003)
    assert result.value("S", "layer_k") == pytest.approx(means, rel=0.003)
    assert list(result.value("S", "layer_count")) == [3, 2]
    layers.append({"name": "Sand", "bottom": "5 m", "k": {"from": ["S"]}})
    assert "no test of `S` is centred in this layer" in refused(survey(tmp_path) | {"layer": layers})


def test_the_map_puts_each_k_at_its_place(tmp_path):
    rows = lines()
    rows[6], rows[12] = rows[6].replace("155040,463007", ","), ",,,,,,0,0.45"
    survey(tmp_path, rows)
    case = tmp_path / "case.toml"
    each = '{ method = "auger-hole", radius = "4 cm" }'
    case.write_text(f'[test.S]\nmethod = "campaign"\neach = {each}\nreadings = "holes.csv"\ncrs = "EPSG:28992"\n')
    assert "the map leaves out B" in command("run", case, "-o", tmp_path / "map.geojson").stderr
    features = {
        one["properties"]["name"]: one for one in json.loads((tmp_path / "map.geojson").read_text())["features"]
    }
    assert list(features) == ["A", "C", "D", "E"]
    # The grid's origin at Amersfoort is 155,000 and 463,000, or 5.38720° E and 52.15517° N. E is 160 and 112 m from it.
    place = [5.38720 + 160 / 68_440, 52.15517 + 112 / 111_270]
    assert features["E"]["geometry"]["coordinates"] == pytest.approx(place, abs=2e-5)
    assert features["C"]["properties"]["warnings"] == "test-failed"
    assert pytest.approx(4, rel=0.003) in list(features["E"]["properties"].values())


def test_a_misspelt_column_is_pointed_out(tmp_path):
    rows = [f"{row},{'referense_height [cm]' if row == HEADINGS else 40}" for row in lines()]
    assert "`reference_height`" in message(run(survey(tmp_path, rows)), "column-not-used")


def test_a_temperature_in_the_sheet_replaces_the_shared_one(tmp_path):
    """Water at 10 °C is 1.302 times as viscous as at 20 °C, by the tables."""
    rows = [f"{row},{'temperature [degC]' if row == HEADINGS else '10' * row.startswith('A')}" for row in lines()]
    result = run(survey(tmp_path, rows), test__S__each__temperature="20 °C")
    assert result.value("S", "test_k_reference")[:2] == pytest.approx([0.3 * 1.302, 0.6], rel=0.005)


def test_the_tests_may_share_a_soil():
    """Wooding's formula, with the capillary length that the soil reports."""
    each = {"method": "ring", "radius": "15 cm", "soil": "top"}
    table = {"method": "campaign", "each": each, "readings": {"test": ["a", "b"], "discharge [m3/d]": [0.02, 0.04]}}
    result = run({"test": {"S": table}, "soil": {"top": {"texture": "loam"}}})
    area = np.pi * 0.15**2 + 4 * 0.15 * result.value("top", "capillary_length")
    assert result.value("S", "test_k") == pytest.approx([0.02 / area, 0.04 / area])


def test_a_layer_is_told_when_its_mean_takes_in_an_upper_bound():
    hours = np.arange(1, 9) / 4
    readings = inline(time_h=[*hours, *hours], infiltration_cm=[*(hours**0.5 + 2 * hours), *hours**0.4])
    table = {"method": "campaign", "each": {"method": "infiltration"}}
    table["readings"] = {"test": ["long"] * 8 + ["short"] * 8} | readings
    result = run({"test": {"S": table}, "layer": [{"bottom": "1 m", "k": {"from": ["S"]}}]})
    assert "takes in `short`, whose K is biased (short-test)" in message(result, "biased-tests", "layer.1")


@pytest.mark.parametrize("method", READ)
def test_a_blank_sheet_filled_with_the_example_gives_its_k(method, tmp_path):
    blank = command("new", method, "--sheet").stdout
    ((name, table),) = tomllib.loads(command("new", method).stdout)["test"].items()
    table |= table.get("observations", [{}])[0]
    table.pop("temperature", None)
    headings, read = blank.splitlines()[-1].split(","), table["readings"]
    first = {title: str(table.get(title.partition(" ")[0], "")).partition(" ")[0] for title in headings} | {"test": "1"}
    rows = [dict(zip(read, cells, strict=True)) for cells in zip(*read.values(), strict=True)]
    with (tmp_path / "sheet.csv").open("w", encoding="ascii" if blank.isascii() else "utf-8", newline="") as file:
        file.write(blank)
        csv.DictWriter(file, headings).writerows([first | rows[0], *rows[1:]])
    sheet, expected = str(tmp_path / "sheet.csv"), pytest.approx(run(example(method)).value(name, "k"))
    result = run({"test": {"S": {"method": "campaign", "each": {"method": method}, "readings": sheet}}})
    assert result.value("S", "k") == expected
    assert (codes(result, "S"), result["warnings"]) == (["few-tests"], [])
    table.pop("observations", None)
    assert run({"test": {name: table | {"readings": sheet}}}).value(name, "k") == expected


def test_a_sheet_that_is_still_blank_is_refused(tmp_path):
    assert "has 0 tests" in refused(survey(tmp_path, command("new", "auger-hole", "--sheet").stdout.splitlines()))


def test_only_a_test_with_readings_has_a_sheet():
    done = command("new", "hooghoudt", "--sheet")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "is not a test with readings" in done.stderr


def test_a_design_is_as_sure_from_a_campaign_as_from_its_tests_one_by_one():
    """The same readings must give the same range, however they are filed."""
    separate = example("geometric-mean")["test"]
    names = separate.pop("mean")["from"]
    rows = [(name, *row) for name in names for row in zip(*separate[name]["readings"].values(), strict=True)]
    readings = dict(zip(["test", "time [s]", "depth [cm]"], map(list, zip(*rows, strict=True)), strict=True))
    each = {key: value for key, value in separate[names[0]].items() if key != "readings"}
    design = {"method": "hooghoudt", "depth": "1.2 m", "radius": "5 cm", "water_table_depth": "0.5 m"}
    one, other = (
        run(
            {"test": tests, "layer": [{"bottom": "5 m", "k": {"from": list(tests)}}], "drains": {"d": design}},
            drains__d__recharge="7 mm/d",
        )["results"]["d"]
        for tests in (separate, {"all": {"method": "campaign", "each": each, "readings": readings}})
    )
    assert (one["values"], one["warnings"]) == (other["values"], other["warnings"])
    assert "failing_share" in one["values"]


@pytest.mark.parametrize(("second", "shared", "warned"), [("", {}, True), (0, {}, False), ("", "0 cm", False)])
def test_an_empty_cell_that_may_mean_ditto_is_pointed_out(second, shared, warned):
    case = example("campaign")
    survey = case["test"]["survey"]
    survey["readings"]["reference_height [cm]"] = [5, "", "", second, "", "", 5, "", "", 5, "", ""]
    survey["each"] |= shared and {"reference_height": shared}
    assert ("cell-empty" in codes(run(case), "survey")) == warned
