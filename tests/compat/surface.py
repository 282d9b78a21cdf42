"""The public functions and classes of whichever version Python finds, by the way to reach them.

Run as a program, it prints their source as JSON.
"""

import inspect
import json

import climate_memoranda
import helpers

PACKAGES = ("climate_memoranda", "helpers")


def public_objects():
    found = {}
    for package in (climate_memoranda, helpers):
        _add_exports(package, found)
    return found


def _add_exports(module, found):
    for name in module.__all__:
        exported = getattr(module, name)
        if inspect.ismodule(exported):
            _add_exports(exported, found)
            continue
        found[f"{module.__name__}.{name}"] = exported
        if inspect.isfunction(exported):
            result = exported.__annotations__.get("return")
            # An annotation may be only the name of its class.
            result = exported.__globals__.get(result) if isinstance(result, str) else result
            if inspect.isclass(result) and result.__module__.startswith(PACKAGES):
                found[f"what {module.__name__}.{name} returns"] = result


def _source_of(public):
    """Give the definition of a function, or of a class and its bases. A constant has none."""
    if inspect.isfunction(public):
        return inspect.getsource(public)
    classes = public.__mro__ if inspect.isclass(public) else ()
    ours = (each for each in classes if each.__module__.startswith(PACKAGES))
    return "\n".join(map(inspect.getsource, ours))


if __name__ == "__main__":
    print(json.dumps({way: _source_of(public) for way, public in public_objects().items()}))
