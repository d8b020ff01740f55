"""Writes outputs by their extension: each whole or not at all, whatever becomes of the others."""

import contextlib
import os
import shutil
import stat
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path

from drainage.errors import InputError, Problem
from drainage.record.calculation import CaseRecord, InputFile

# The module of this package whose `render` makes each kind of file.
WRITERS = {
    ".html": "html",
    ".htm": "html",
    ".pdf": "pdf",
    ".xlsx": "xlsx",
    ".json": "results",
    ".geojson": "geojson",
    ".dxf": "dxf",
}
_PICTURES = (".svg", ".png")
_KINDS = (*WRITERS, *_PICTURES)


@dataclass
class Rendered:
    """The content of each file that could be made, and the `errors` that prevented the others."""

    files: dict[Path, bytes] = field(default_factory=dict)
    errors: list[Exception] = field(default_factory=list)


def _is_read_only(target: Path) -> bool:
    """Renaming a draft would replace even a protected file. The mode counts too, as an administrator may write any."""
    writers = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
    return not (target.stat().st_mode & writers and os.access(target, os.W_OK))


def _fault(target: Path, inputs: Iterable[InputFile]) -> tuple[str, str] | None:
    if target.exists() and any(file.path.exists() and target.samefile(file.path) for file in inputs):
        return "this is an input of the case, and will not be overwritten", "choose another name"
    if target.suffix.lower() not in _KINDS:
        return "this kind of file cannot be written", f"end the name in one of {', '.join(_KINDS)}"
    if target.exists() and not target.is_file():
        return "this is a folder or a device", "name a file"
    if target.exists() and _is_read_only(target):
        return "this file is read-only, and will not be replaced", "choose another name, or make it writable"
    if not target.parent.is_dir():
        return "its folder does not exist", "create the folder, or choose another"
    return None


def _unwritable(target: Path, error: OSError | ValueError) -> InputError:
    remedy = "close it in other programs, and check the name, the permissions and the free space"
    message = f"the file cannot be written ({getattr(error, 'strerror', error)})"
    return InputError([Problem(message, remedy, file=str(target))])


def _require_usable(target: Path, inputs: Sequence[InputFile]) -> None:
    try:
        fault = _fault(target, inputs)
    except (OSError, ValueError) as error:
        raise _unwritable(target, error) from None
    if fault:
        raise InputError([Problem(*fault, file=str(target))])


def usable(targets: Sequence[Path], inputs: Sequence[InputFile]) -> tuple[list[Path], list[Exception]]:
    """The targets that may be written, and an error for each that cannot or must not be."""
    allowed, errors = [], list[Exception]()
    for target in dict.fromkeys(targets):
        try:
            _require_usable(target, inputs)
            allowed.append(target)
        except InputError as error:
            errors.append(error)
    return allowed, errors


def _contents(record: CaseRecord, target: Path) -> dict[Path, bytes]:
    """The name of a picture may stand for several files."""
    if (kind := target.suffix.lower()) in _PICTURES:
        return dict(import_module(f"{__package__}.pictures").render(record, target))
    return {target: import_module(f"{__package__}.{WRITERS[kind]}").render(record)}


def render(record: CaseRecord, targets: Sequence[Path]) -> Rendered:
    """Make each target in memory. An error names the file that it prevents."""
    allowed, errors = usable(targets, record.files)
    made = Rendered(errors=errors)
    for target in allowed:
        try:
            made.files |= _contents(record, target)
        except InputError as error:
            made.errors.append(InputError(replace(each, file=each.file or str(target)) for each in error.problems))
        except Exception as error:
            error.add_note(f"{target} was not written")
            made.errors.append(error)
    return made


def _put_in_place(target: Path, content: bytes) -> None:
    """Write a draft and rename it, so that a full disk or an interruption leaves an earlier file as it was."""
    draft = target.resolve().with_name(f".{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target.resolve())
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def create(name: str, content: bytes) -> None:
    """Write a file for the user to fill in. One that exists may hold their work, and is never replaced."""
    try:
        if Path(name).exists():
            raise InputError([Problem("the file exists, and will not be replaced", "choose another name", file=name)])
        _put_in_place(Path(name), content)
    except OSError as error:
        raise _unwritable(Path(name), error) from None


def store(files: Mapping[Path, bytes], inputs: Sequence[InputFile]) -> tuple[list[Path], list[Exception]]:
    """The files that were written, and an error for each that was not. None of the `inputs` is replaced."""
    allowed, errors = usable(list(files), inputs)
    written = []
    for target in allowed:
        try:
            _put_in_place(target, files[target])
            written.append(target)
        except (OSError, ValueError) as error:
            errors.append(_unwritable(target, error))
    return written, errors
