"""Keeps Greek letters, minus signs and the user's own words intact in whatever the output is sent to."""

import codecs
import io
import os
import stat
import sys
import unicodedata

_SPELLINGS = {
    **dict.fromkeys("−–—‑", "-"),
    **dict.fromkeys("‘’′", "'"),
    **dict.fromkeys("“”″", '"'),
    **dict.fromkeys("·⋅", "*"),
    "×": "x",
    "⁄": "/",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "±": "+/-",
    "→": "->",
    "√": "sqrt",
    "∫": "integral ",
    "∞": "infinity",
    "°": "deg",
    "⋮": ":",
    "λ": "lambda",
}


def _spelling(character: str) -> str:
    if character.isascii():
        return character
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if (parts := unicodedata.normalize("NFKD", character)) != character:
        return "".join(_spelling(part) for part in parts if not unicodedata.combining(part))
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and " LETTER " in name:
        letter = name.rpartition(" ")[2]
        return letter.lower() if " SMALL " in name else letter.capitalize()
    return character.encode("ascii", "backslashreplace").decode()


def in_ascii(text: str) -> str:
    """Text that reads the same in every code page.

    >>> in_ascii("θ ≥ −0.2 m³/d at 20 °C, after Kutílek")
    'theta >= -0.2 m3/d at 20 degC, after Kutilek'
    """
    return "".join(map(_spelling, text))


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return in_ascii(error.object[error.start : error.end]), error.end


def _console_code_page() -> int:
    """That of the Windows console, or 0 if there is none."""
    if sys.platform == "win32":
        import ctypes

        return int(ctypes.windll.kernel32.GetConsoleOutputCP())
    return 0


def encoding_for(stream: io.TextIOWrapper) -> str:
    """A screen keeps its own encoding, and a file or a pipe gets UTF-8, whatever the system's code page.

    The exception is a pipe on Windows. PowerShell 5.1 reads one in the console's code page, for `>` as well as `|`.
    """
    if stream.isatty():
        return stream.encoding
    if (page := _console_code_page()) and stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode):
        try:
            return codecs.lookup(f"cp{page}").name
        except LookupError:
            return "ascii"
    return "utf-8"


def configure() -> None:
    """Set the encoding of standard output and error. What it lacks is spelled out, and never becomes a `?`."""
    codecs.register_error("spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=encoding_for(stream), errors="spell-out")


def drop_unwritten() -> None:
    """Give up on text that a full disk has refused. Python would try it again on leaving, and change the status."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
