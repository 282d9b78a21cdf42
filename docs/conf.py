"""Sphinx settings for the book. `make site` gathers its pages and runs Sphinx with them."""

from pathlib import Path

import nbformat
from docutils import nodes
from sphinx.application import Sphinx

project = html_title = "Climate Memoranda"
author = "the Climate Memoranda developers"
copyright = "2026, MIT licence"

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",
]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
default_role = "code"
# A class that is only returned would otherwise show the internal module that defines it.
add_module_names = False
autodoc_typehints = "none"
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
napoleon_google_docstring = False
# As parameters, attributes that share a line, such as "mean, variance", are both shown.
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_rtype = False

nb_execution_mode = "off"
# A centred equation keeps room for its number on both sides, which a phone cannot spare.
mathjax3_config = {"chtml": {"displayAlign": "left"}}

html_theme = "sphinx_book_theme"
html_theme_options = {"use_download_button": True, "show_toc_level": 2, "navbar_persistent": []}
html_domain_indices = False
html_static_path = ["_static"]
_static = Path(__file__).with_name("_static")
html_css_files = sorted(file.name for file in _static.glob("*.css"))
html_js_files = sorted(file.name for file in _static.glob("*.js"))


def describe_figures(app: Sphinx, doctree: nodes.document) -> None:
    """Copy each figure's alt text from its output's metadata, which myst-nb does not read."""
    source = Path(app.env.doc2path(app.env.docname))
    if source.suffix != ".ipynb":
        return
    cells = nbformat.read(source, as_version=4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    figures = [output for output in outputs if "image/png" in output.get("data", {})]
    for image, figure in zip(doctree.findall(nodes.image), figures, strict=True):
        image["alt"] = figure.metadata["image/png"]["alt"]


def fold_audit(app: Sphinx, doctree: nodes.document) -> None:
    """Put the body of a notebook's appendix behind a fold."""
    for section in doctree.findall(nodes.section):
        if section[0].astext() == "Appendix: the audit":
            opening = '<details class="audit"><summary>Open the audit</summary>'
            section.insert(1, nodes.raw("", opening, format="html"))
            section.append(nodes.raw("", "</details>", format="html"))


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", describe_figures)
    app.connect("doctree-read", fold_audit)
