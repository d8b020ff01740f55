"""The means by which the suite holds that every warning code has a test."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT
from tests.warning_codes.source import codes_in, codes_in_manual, codes_in_source

CONFTEST = """
from tests.warning_codes.tally import Tally

def pytest_configure(config):
    config.pluginmanager.register(Tally(lambda: {"tested", "in-passing", "only-named"}))
"""
TESTS = """
from drainage.record.calculation import CaseRecord, Check

def test_warnings():
    warnings = Check("tested", False, ""), Check("in-" + "passing", False, "")
    record = CaseRecord("", "metric", None, (), warnings, (), ())
    assert "only-named" not in [warning.code for warning in record.warnings]
"""


def run_small_suite(folder, *options):
    (folder / "pytest.ini").write_text("[pytest]\ntestpaths = test_small.py\n", encoding="utf-8")
    (folder / "conftest.py").write_text(CONFTEST, encoding="utf-8")
    (folder / "test_small.py").write_text(TESTS, encoding="utf-8")
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""}
    words = [sys.executable, "-m", "pytest", "-p", "xdist.plugin", *options]
    return subprocess.run(words, cwd=folder, env=environment, capture_output=True, text=True, check=False)


@pytest.mark.parametrize("options", [(), ("-n", "2")], ids=["serial", "xdist"])
def test_a_code_without_a_test_fails_the_whole_suite(tmp_path, options):
    finished = run_small_suite(tmp_path, *options)
    assert finished.returncode == pytest.ExitCode.TESTS_FAILED
    assert "No test names and raises: in-passing, only-named." in finished.stdout


@pytest.mark.parametrize("options", [("test_small.py",), ("-k", "warnings")], ids=["file", "keyword"])
def test_a_part_of_the_suite_need_not_raise_every_code(tmp_path, options):
    assert run_small_suite(tmp_path, *options).returncode == pytest.ExitCode.OK


def test_the_manual_lists_just_the_codes_that_the_source_can_raise():
    assert codes_in_manual() == codes_in_source()


@pytest.mark.parametrize(
    "lines",
    [
        "work.warn('a-b', 'dry'); work.check('c', passed, 'wet', 'dry')",
        "work.caveat(code='a-b', message='dry'); found.append(Check('c', False, 'dry', subject='Layer 1'))",
        "work.warn('a-b' if dry else 'c', text); work.warn(other.code, text); formula.check('d', design, flow, work)",
        "work.warn(ELSEWHERE, text); fact, code = 'It is dry.', 'c'; work.warn(code, fact)",
        "faults = [('a-b', 'It is dry.'), ('c', 'It is wet.')]\nfor code, fact in faults: work.warn(code, fact)",
    ],
)
def test_a_code_is_found_however_it_is_passed(lines):
    assert codes_in([lines, "ELSEWHERE = 'a-b'"]) == {"a-b", "c"}
