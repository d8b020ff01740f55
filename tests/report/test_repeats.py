"""The same sentence is read once."""

from dataclasses import replace

import drainage
from drainage.record.calculation import Check
from drainage.record.repeats import merged, notices
from tests.support import codes, command, example

PLOT = """
coordinate_unit = "m"
boundary = [[0, 0], [90, 0], [90, 90], [0, 90]]
outlet = [0, 0]
direction = "0 deg"
spacing = "20 m"
depth = "1.1 m"
recharge = "10 mm/d"
"""
SENTENCE = "The ground is taken as level"


def test_a_warning_of_two_calculations_is_told_once_and_kept_for_each_in_the_json(tmp_path):
    case = tmp_path / "case.toml"
    case.write_text(f"[field.east]{PLOT}[field.west]{PLOT}")
    ran = command("run", case, "-o", tmp_path / "report.html")
    assert (ran.stderr.count(SENTENCE), f"east and west: {SENTENCE}" in ran.stderr) == (1, True)
    summary, _, working = (tmp_path / "report.html").read_text(encoding="utf-8").partition('id="s1"')
    assert (summary.count(SENTENCE), working.count(SENTENCE)) == (1, 1)
    result = drainage.run(case)
    assert codes(result, "east") == codes(result, "west") == ["ground-assumed"]


def test_warnings_that_differ_in_their_figures_give_their_advice_once():
    advice = "Test deeper, or give that soil a layer of its own with a range of K."
    record = drainage.run(example("donnan"))._record
    calculations = tuple(
        replace(record.calculations[0], name=name, checks=(Check("code", False, f"It is {share}% off. {advice}"),))
        for name, share in (("east", 20), ("west", 30))
    )
    assert [notice.message for notice in notices(replace(record, calculations=calculations))] == [
        f"It is 20% off. {advice}",
        "It is 30% off. See also the warning for east.",
    ]


def test_only_the_same_sentence_is_merged():
    messages = ["Layer 1: K is low.", "Layer 2: K is high.", "Layer 3: K is low.", "Layer 3: K is low."]
    told = merged(Check("code", False, message) for message in messages)
    assert [check.message for check in told] == ["Layers 1 and 3: K is low.", "Layer 2: K is high."]
