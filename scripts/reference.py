"""The book's reference: every public name of both packages, grouped by task."""

import inspect
from collections.abc import Iterable, Iterator
from types import ModuleType
from typing import Any

import climate_memoranda as cm
import helpers
from helpers import compat

_INTRODUCTION = """
The project installs two packages. `climate_memoranda` is the library, with which you run the
papers' methods on your own data. `helpers` holds what only the notebooks need.

.. code-block:: python

   import climate_memoranda as cm
   from helpers import Ledger, exercises, paths, plots, table

The names on this page are public, and so are the attributes of what they return and
:doc:`the command <docs/command>`. Every other module and name is internal, and may change.

Each method does by default what its paper meant to do, and `as_printed=True` repeats the paper's
shortcuts and slips. Input that is certainly wrong raises `ValueError`. Input that only looks
unusual is used, with a `DataWarning`.
"""


def reference_page() -> str:
    """The page's source, in reStructuredText."""
    parts = [_heading("Reference", "="), _INTRODUCTION]
    for package in (cm, helpers):
        parts.append(_heading(f"The package ``{package.__name__}``", "-"))
        for task, names in package._BY_TASK.items():
            parts.append(_heading(task, "~"))
            for name in names:
                parts.extend(_entries(package, name))
    parts.append(_heading("Names kept for earlier programs", "~"))
    kept = ", ".join(f"`{name}`" for name in compat.renamed_in("helpers"))
    parts.append(f"These functions of the library can also be imported from `helpers`: {kept}.")
    parts.append("Two of them keep an older meaning there, which :doc:`docs/upgrading` describes.")
    return "\n\n".join(parts)


def public_names() -> list[dict[str, str]]:
    """The `name`, the `anchor` and the first line of each entry, for the finder."""
    return [
        entry
        for package in (cm, helpers)
        for names in package._BY_TASK.values()
        for entry in _described(package, names)
    ]


def _described(module: ModuleType, names: Iterable[str]) -> Iterator[dict[str, str]]:
    """The functions and classes among the names, and the functions of any module among them."""
    for name in names:
        public = getattr(module, name)
        if inspect.ismodule(public):
            yield from _described(public, public.__all__)
        elif callable(public):
            yield {"name": name, "anchor": f"{module.__name__}.{name}", "summary": _summary(public)}


def _summary(public: Any) -> str:
    first_line, _, _ = (inspect.getdoc(public) or "").partition("\n")
    return first_line.replace("`", "")


def _entries(package: ModuleType, name: str) -> Iterator[str]:
    """The entry of a public name, and of what it holds or returns if that has no public name."""
    public = getattr(package, name)
    path = f"{package.__name__}.{name}"
    if inspect.ismodule(public):
        functions = [each for each in public.__all__ if callable(getattr(public, each))]
        yield f".. automodule:: {path}"
        yield from (f".. autofunction:: {path}.{function}" for function in functions)
    elif inspect.isclass(public):
        yield _class_entry(path)
    else:
        yield f".. autofunction:: {path}"
        result = _class_returned(public)
        if result is not None and result.__name__ not in package.__all__:
            yield _class_entry(f"{result.__module__}.{result.__name__}()")


def _class_returned(function: Any) -> type | None:
    """The class of fit or briefing that a function returns, if it returns one."""
    result = inspect.get_annotations(function, eval_str=True).get("return")
    is_ours = inspect.isclass(result) and result.__module__.startswith(
        ("climate_memoranda.methods", "climate_memoranda.analysis")
    )
    # A class is described once, after the function that is defined beside it.
    return result if is_ours and result.__module__ == function.__module__ else None


def _class_entry(path: str) -> str:
    # A fit has `summary` and `plot` from its base, but Python's own bases have nothing to tell.
    inherited = ":inherited-members: object, BaseException, Reported"
    return f".. autoclass:: {path}\n   :members:\n   {inherited}"


def _heading(text: str, underline: str) -> str:
    return f"{text}\n{underline * len(text)}"
