"""A pytest plugin that fails a run of the whole suite if some warning code was raised by no test.

A code counts when it reaches the result of a run, in a test whose file names it in quotes. One that a test raises in
passing does not count, nor does one that needs the public measurements.
"""

import pytest

from drainage.record.calculation import CaseRecord

_NARROWING_OPTIONS = ("keyword", "markexpr", "deselect", "ignore_glob", "lf", "stepwise", "collectonly", "setuponly")


def is_whole_suite(config):
    """Whether pytest was asked to run every test."""
    if config.args_source != pytest.Config.ArgsSource.TESTPATHS:
        return False
    if any(str(word).startswith("--ignore") for word in config.invocation_params.args):
        return False
    return not any(config.getoption(option, None) for option in _NARROWING_OPTIONS)


class Tally:
    """Collects the codes that tests raise. `required` is a function that gives all the codes."""

    def __init__(self, required):
        self.required = required
        self.raised = set()
        self.missing = []

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item):
        seen, build = set(), CaseRecord.__init__

        def build_and_note(record, *arguments, **keywords):
            build(record, *arguments, **keywords)
            seen.update(warning.code for _, warning in record.all_warnings)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(CaseRecord, "__init__", build_and_note)
            outcome = yield
        if seen and "reference_data" not in getattr(item, "fixturenames", ()):
            text = item.path.read_text(encoding="utf-8")
            self.raised.update(code for code in seen if f'"{code}"' in text)
        return outcome

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node):
        """Take in the codes of one of xdist's workers."""
        self.raised.update(getattr(node, "workeroutput", {}).get("warning_codes", ()))

    def pytest_sessionfinish(self, session, exitstatus):
        if hasattr(session.config, "workeroutput"):
            session.config.workeroutput["warning_codes"] = sorted(self.raised)
        elif exitstatus == pytest.ExitCode.OK and is_whole_suite(session.config):
            self.missing = sorted(self.required() - self.raised)
            if self.missing:
                session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def pytest_terminal_summary(self, terminalreporter):
        if self.missing:
            terminalreporter.section("FAILED: warning codes without a test", red=True)
            terminalreporter.line(f"No test names and raises: {', '.join(self.missing)}.")
            terminalreporter.line("Add a case that raises each, as in tests/warning_codes/test_cases.py.")
