"""Picking out the earlier statements of a lesson that some later code depends on."""

import ast
import dis
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from types import CodeType

# If the result of one of these is thrown away, it was called to change its container.
_METHODS_OF_CONTAINERS = {*dir(list), *dir(dict), *dir(set)}


@dataclass(frozen=True)
class _Statement:
    """A statement at the top level of a cell, and the global names that it touches."""

    source: str
    reads: frozenset[str]
    binds: frozenset[str]
    # A function reads these when it is called, which may be long after it was defined.
    reads_when_called: frozenset[str]
    # These are changed in place, as by `frame["day"] = ...` or `rows.append(...)`.
    changes: frozenset[str]


def needed(earlier: Sequence[str], later: Sequence[str], names: Iterable[str] = ()) -> list[str]:
    """The statements of the `earlier` cells that the `later` cells need, in their order.

    Any `names` are needed too, as they stand at the end of the earlier cells.
    """
    functions: dict[str, frozenset[str]] = {}
    earlier_reads = _reads_with_calls(_statements(earlier), functions)
    asked_for = _with_calls(frozenset(names), functions)
    later_reads = _reads_with_calls(_statements(later), functions)

    wanted: set[str] = set()
    for statement, reads in reversed(later_reads):
        wanted = (wanted - statement.binds) | reads
    wanted |= asked_for

    kept = []
    for statement, reads in reversed(earlier_reads):
        if wanted & (statement.binds | statement.changes):
            wanted = (wanted - statement.binds) | reads
            kept.append(statement.source)
    return kept[::-1]


def as_one_cell(statements: Iterable[str]) -> str:
    """Join statements, with the usual blank lines around each function and class."""
    spaced = []
    for source in statements:
        is_definition = source.startswith(("def ", "class ", "@"))
        spaced.append(f"\n\n{source}\n\n" if is_definition else source)
    return "\n".join(spaced).replace("\n" * 5, "\n" * 3).strip()


def _statements(cells: Sequence[str]) -> list[_Statement]:
    found = []
    for cell in cells:
        lines = cell.splitlines()
        for node in ast.parse(cell).body:
            first_line = min(each.lineno for each in [node, *getattr(node, "decorator_list", [])])
            found.append(_describe(node, "\n".join(lines[first_line - 1 : node.end_lineno])))
    return found


def _describe(node: ast.stmt, source: str) -> _Statement:
    # The compiler has already told global names from local ones, and put their uses in order.
    code = compile(source, "<cell>", "exec")
    reads: set[str] = set()
    binds: set[str] = set()
    for step in dis.get_instructions(code):
        if step.opname in ("STORE_NAME", "STORE_GLOBAL"):
            binds.add(step.argval)
        elif step.opname in ("LOAD_NAME", "LOAD_GLOBAL") and step.argval not in binds:
            reads.add(step.argval)

    inner = set(_read_by_inner_code(code))
    if isinstance(node, ast.FunctionDef):
        changes: set[str] = set()
    else:
        # A comprehension or a lambda may run at once.
        reads |= inner - binds
        changes = set(_changed_in_place(node))
    return _Statement(source, *map(frozenset, (reads, binds, inner, changes)))


def _read_by_inner_code(code: CodeType) -> Iterator[str]:
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            for step in dis.get_instructions(inner):
                if step.opname in ("LOAD_NAME", "LOAD_GLOBAL"):
                    yield step.argval
            yield from _read_by_inner_code(inner)


def _changed_in_place(statement: ast.stmt) -> Iterator[str]:
    for node in ast.walk(statement):
        if isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield from _owner(node)
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            method = node.value.func
            if isinstance(method, ast.Attribute) and method.attr in _METHODS_OF_CONTAINERS:
                yield from _owner(method)


def _owner(node: ast.expr) -> Iterator[str]:
    """Give `frame` for `frame.loc[0]`, and nothing for what has no name, such as `f().x`."""
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    if isinstance(node, ast.Name):
        yield node.id


def _reads_with_calls(
    statements: list[_Statement], functions: dict[str, frozenset[str]]
) -> list[tuple[_Statement, set[str]]]:
    """Pair each statement with what it reads, by itself and through the functions that it calls.

    `functions` has the names that each name may read when it is called, and is kept up to date.
    """
    pairs = []
    for statement in statements:
        pairs.append((statement, _with_calls(statement.reads, functions)))
        # A list or a dictionary can hold functions too.
        held = {name for name in statement.reads if functions.get(name)}
        functions.update(dict.fromkeys(statement.binds, statement.reads_when_called | held))
    return pairs


def _with_calls(names: frozenset[str], functions: dict[str, frozenset[str]]) -> set[str]:
    found = set(names)
    while more := {name for each in found for name in functions.get(each, ())} - found:
        found |= more
    return found
