"""The command as a process: killed, interrupted, or short of disk."""

import os
import signal
import sys
import time
from pathlib import Path

import pytest

from tests.support import CASES, process, start

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")
ILRI = CASES / "ilri-8-1.toml"


def eventually(condition):
    """What the condition returns, once that is true."""
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def state_and_parent(pid):
    try:
        state, parent = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:2]
    except OSError:
        return "gone", 0
    return state, int(parent)


def descendants(pid):
    every = [int(path.name) for path in Path("/proc").glob("[0-9]*")]
    children = [each for each in every if state_and_parent(each)[1] == pid]
    return children + [each for child in children for each in descendants(child)]


@pytest.fixture
def batch(tmp_path):
    """A batch of two cases, and the worker that has the first, which stays busy until it is ended."""
    script = """
        import os, pathlib, time
        from drainage import api
        prepare = api.prepare
        def stall(case, overrides):
            if case == "slow.toml":
                pathlib.Path(f"{os.getpid()}.worker").touch()
                time.sleep(100)
            return prepare(case, overrides)
        api.prepare = stall
    """
    (tmp_path / "sitecustomize.py").write_text("if True:" + script)
    path = os.pathsep.join([str(CASES.parent), str(tmp_path)])
    # A shell has its background jobs ignore Ctrl-C, and they would pass that on.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with start("run", "slow.toml", ILRI, cwd=tmp_path, PYTHONPATH=path) as running:
        signal.signal(signal.SIGINT, before)
        try:
            yield running, int(eventually(lambda: list(tmp_path.glob("*.worker")))[0].stem)
        finally:
            running.kill()


def test_a_killed_worker_fails_only_its_case(batch):
    running, worker = batch
    os.kill(worker, signal.SIGKILL)
    output, errors = running.communicate(timeout=60)
    assert running.returncode == 1
    assert b"slow.toml: its process was ended by signal 9" in errors
    assert b"64.0 m" in output


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGKILL, -signal.SIGKILL), (signal.SIGINT, 130)])
def test_a_batch_that_is_ended_leaves_no_worker(batch, sent, status):
    running, worker = batch
    workers = descendants(running.pid)
    assert worker in workers
    running.send_signal(sent)
    _, errors = running.communicate(timeout=60)
    assert (running.returncode, b"Traceback" in errors) == (status, False)
    eventually(lambda: all(state_and_parent(each)[0] in ("gone", "Z") for each in workers))


def test_a_full_disk_under_the_summary_is_no_internal_fault_and_loses_no_file(tmp_path):
    with Path("/dev/full").open("wb") as full:
        done = process("run", ILRI, "-o", tmp_path / "result.json", stdout=full)
    assert (done.returncode, b"free some disk space" in done.stderr) == (2, True)
    assert (tmp_path / "result.json").exists()


def test_a_report_is_made_though_no_cache_can_be_written(tmp_path):
    """No folder can be made inside a file, even by an administrator."""
    (tmp_path / "file").touch()
    closed = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "MPLCONFIGDIR"], str(tmp_path / "file" / "x"))
    done = process("run", ILRI, "-o", tmp_path / "report.html", **closed)
    assert (done.returncode, done.stderr.decode().count("\n")) == (0, 1)
