"""Running the notebooks for a user's own stations in a kernel, with other parameters."""

import nbformat

from helpers.notebooks import execute, load


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def text_of(notebook):
    return "\n".join(
        output.get("text") or output.get("data", {}).get("text/plain", "")
        for output in outputs(notebook)
    )


def with_parameters(name, **parameters):
    notebook = load(name)
    tagged = ["parameters" in cell.metadata.get("tags", []) for cell in notebook.cells]
    lines = "\n".join(f"{key} = {value!r}" for key, value in parameters.items())
    notebook.cells.insert(tagged.index(True) + 1, nbformat.v4.new_code_cell(lines))
    return notebook


def run_cleanly(notebook):
    run = execute(notebook)
    assert run.error is None, run.error
    assert not [output.text for output in outputs(notebook) if output.get("name") == "stderr"]
    return notebook


def run_with(name, **parameters):
    """All the text that the notebook prints."""
    return text_of(run_cleanly(with_parameters(name, **parameters)))
