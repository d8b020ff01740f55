"""The warning codes that the source can raise, and those that the manual lists."""

import ast
import re

from tests.support import ROOT

_CODE = re.compile(r"[a-z]+(-[a-z]+)*")
# How many arguments each of the calls that record a warning takes. Other functions named `check` pass on a worksheet.
_RECORDERS = {"warn": (2,), "caveat": (2,), "check": (4,), "Check": (3, 4)}


def codes_in(texts):
    """The codes that modules record. A code that is passed by name is followed to wherever that name is bound."""
    trees = [ast.parse(text) for text in texts]
    constants = [node for tree in trees for node in tree.body if isinstance(node, ast.Assign | ast.AnnAssign)]
    found = set()
    for tree in trees:
        nodes = list(ast.walk(tree))
        statements = [node for node in nodes if isinstance(node, ast.stmt)] + constants
        for call in filter(_records_a_warning, nodes):
            named = [keyword.value for keyword in call.keywords if keyword.arg == "code"]
            found |= _codes_of([*call.args, *named][0], statements)
    return found


def _records_a_warning(node):
    if not isinstance(node, ast.Call):
        return False
    name = getattr(node.func, "attr", getattr(node.func, "id", ""))
    arguments = [*node.args, *(keyword.value for keyword in node.keywords)]
    return len(arguments) in _RECORDERS.get(name, ()) and getattr(arguments[-1], "id", "") != "work"


def _codes_of(expression, statements, followed=frozenset()):
    """The codes that an expression may stand for. One such as `warning.code` only passes on a code from elsewhere."""
    match expression:
        case ast.Constant(value=str(text)) if _CODE.fullmatch(text):
            return {text}
        case ast.IfExp(body=first, orelse=second):
            parts = [first, second]
        case ast.Tuple(elts=parts) | ast.List(elts=parts):
            pass
        case ast.Name(id=name) if name not in followed:
            parts, followed = [value for each in statements for value in _bound_to(name, each)], followed | {name}
        case _:
            parts = []
    return {code for part in parts for code in _codes_of(part, statements, followed)}


def _bound_to(name, statement):
    """What a statement assigns to a name or loops over with it, if anything."""
    match statement:
        case ast.Assign(targets=[target], value=value) | ast.AnnAssign(target=target, value=value):
            pass
        case ast.For(target=target, iter=value):
            pass
        case _:
            return []
    return [value] if any(getattr(node, "id", "") == name for node in ast.walk(target)) else []


def codes_in_source():
    """Every code that the product can raise."""
    return codes_in(path.read_text(encoding="utf-8") for path in (ROOT / "drainage").rglob("*.py"))


def codes_in_manual():
    """The codes in the first column of each of the manual's tables of codes."""
    pages = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    tables = re.findall(r"^\| Code \|.*\n((?:\|.*\n)+)", pages, re.MULTILINE)
    return set(re.findall(r"^\| `([a-z-]+)` \|", "".join(tables), re.MULTILINE))
