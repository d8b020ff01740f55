import errno
import json
import os

import pytest

import drainage
from tests.support import CASES, command

ILRI = CASES / "ilri-8-1.toml"


@pytest.mark.parametrize("name", ["case.json", "twin.json"])
def test_an_input_is_never_overwritten(tmp_path, name):
    (tmp_path / "case.json").write_bytes(ILRI.read_bytes())
    os.link(tmp_path / "case.json", tmp_path / "twin.json")
    with pytest.raises(drainage.InputError, match="input of the case"):
        drainage.run(tmp_path / "case.json").write(tmp_path / name)
    assert (tmp_path / name).read_bytes() == ILRI.read_bytes()


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), drainage.InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_full_disk_or_an_interruption_leaves_the_earlier_output_whole(tmp_path, monkeypatch, fault, raised):
    def fail(descriptor):
        raise fault

    (tmp_path / "result.json").write_text("earlier")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        drainage.run(ILRI).write(tmp_path / "result.json")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("result.json", "earlier")]


@pytest.mark.parametrize(
    ("name", "words"), [("report.doc", "end the name in"), ("absent/report.html", "folder does not exist")]
)
def test_a_bad_target_does_not_lose_the_others(tmp_path, name, words):
    with pytest.raises(drainage.InputError, match=words):
        drainage.run(ILRI).write(tmp_path / name, tmp_path / "good.json")
    assert [path.name for path in tmp_path.iterdir()] == ["good.json"]


def test_a_disk_that_fills_at_the_second_file_keeps_the_first_new_and_the_second_as_it_was(tmp_path, monkeypatch):
    calls = []

    def fill(descriptor):
        calls.append(descriptor)
        if len(calls) > 1:
            raise OSError(errno.ENOSPC, "No space left")

    (tmp_path / "b.json").write_text("earlier")
    monkeypatch.setattr(os, "fsync", fill)
    with pytest.raises(drainage.InputError, match=r"b\.json"):
        drainage.run(ILRI).write(tmp_path / "a.json", tmp_path / "b.json")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.json", "b.json"]
    assert json.loads((tmp_path / "a.json").read_text()) == drainage.run(ILRI)
    assert (tmp_path / "b.json").read_text() == "earlier"


def test_a_read_only_output_is_not_replaced(tmp_path):
    signed = tmp_path / "signed.json"
    signed.write_text("earlier")
    signed.chmod(0o444)
    ran = command("run", ILRI, "-o", signed, "-o", tmp_path / "new.json")
    assert (ran.exit_code, "signed.json: this file is read-only" in ran.stderr) == (2, True)
    assert (signed.read_text(), (tmp_path / "new.json").exists()) == ("earlier", True)


def test_an_output_that_cannot_be_made_does_not_lose_the_others(tmp_path, monkeypatch):
    monkeypatch.delenv("DRAINAGE_DEBUG", raising=False)
    monkeypatch.setattr("drainage.report.xlsx.render", lambda record: 1 / 0)
    ran = command("run", ILRI, "-o", tmp_path / "a.dxf", "-o", tmp_path / "a.xlsx", "-o", tmp_path / "a.json")
    assert (ran.exit_code, "64.0 m" in ran.stdout) == (1, True)
    assert "a.dxf: the case has no map" in ran.stderr
    assert "a.xlsx was not written: internal fault" in ran.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["a.json"]
