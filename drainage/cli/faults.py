"""Turns exceptions into messages and an exit status."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

import click

from drainage.record.failures import diagnose

if TYPE_CHECKING:
    from drainage.record.calculation import CaseRecord

BAD_INPUT, FAILURE = 2, 1


def say(level: str, message: str) -> None:
    """Write an error or a warning to standard error."""
    label = click.style(f"{level}:", fg="red" if level == "error" else "yellow", bold=True)
    # A log on a full disk must not stop the outputs that go elsewhere.
    with suppress(OSError):
        click.echo(f"{label} {message}", err=True)


@dataclass(frozen=True)
class Fault:
    """Why something was not computed or not written: its exit status and its messages."""

    status: int
    lines: tuple[str, ...]


def describe(error: Exception) -> Fault:
    """What to tell the user of an exception. With DRAINAGE_DEBUG set, an unforeseen one is raised again."""
    cause, lines = diagnose(error)
    if cause == "internal-fault" and os.environ.get("DRAINAGE_DEBUG"):
        raise error
    for note in getattr(error, "__notes__", ()):
        lines = tuple(f"{note}: {line}" for line in lines)
    return Fault(BAD_INPUT if cause in ("bad-input", "computer") else FAILURE, lines)


def faults_of(record: "CaseRecord") -> list[Fault]:
    """One for each calculation that failed."""
    return [describe(failure.error) for failure in record.failures if failure.error]


class Faults:
    """Keeps the exit status of a command that may go on after a fault. A failure outranks bad input."""

    def __init__(self) -> None:
        self.status = 0

    def report(self, fault: Fault) -> None:
        """Print a fault and count it."""
        for line in fault.lines:
            say("error", line)
        self.status = FAILURE if FAILURE in (self.status, fault.status) else BAD_INPUT

    @contextmanager
    def reported(self) -> Iterator[None]:
        """Report an exception and carry on after the block."""
        try:
            yield
        except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except Exception as error:
            self.report(describe(error))
