"""One look for every figure, a description on each, and sliders."""

import io
import os
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib.pyplot as plt
from IPython.display import display
from matplotlib.figure import Figure

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GREY = "#CC79A7", "#56B4E9", "#777777"


def use_style() -> None:
    """Give the figures that follow the book's size, colours and type."""
    style: dict[Any, Any] = {
        "figure.figsize": (7.5, 3.8),
        "figure.dpi": 100,
        "figure.constrained_layout.use": True,
        "axes.prop_cycle": plt.cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY]),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlesize": "medium",
        "axes.titlelocation": "left",
        "legend.frameon": False,
        "legend.fontsize": "small",
        "image.cmap": "viridis",
    }
    plt.rcParams.update(style)


def literal(text: str) -> str:
    """Escape a user's text so that matplotlib draws it as it is, never as mathematics."""
    return text.replace("$", r"\$")


def show(alt: str) -> None:
    """Display the current figure, with `alt` describing it for readers who cannot see it."""
    if os.environ.get("MEMORANDA_NO_FIGURES"):  # Nobody sees those of `memoranda verify`.
        return plt.close()
    bundle = {"image/png": png_of(plt.gcf()), "text/plain": f"Figure: {alt}"}
    display(bundle, metadata={"image/png": {"alt": alt}}, raw=True)


def slider(draw: Callable[..., Any], **ranges: tuple[float, float, float, float]) -> None:
    """Redraw the figure that `draw` makes whenever one of its arguments is moved.

    Each keyword names an argument and gives its (first value, lowest, highest, step).
    """
    import ipywidgets  # Slow to import, and only a few cells need it.

    picture = ipywidgets.Image(format="png", layout={"max_width": "100%"})
    controls = {
        name: ipywidgets.FloatSlider(
            value=first,
            min=lowest,
            max=highest,
            step=step,
            description=name.replace("_", " "),
            continuous_update=False,
            style={"description_width": "initial"},
        )
        for name, (first, lowest, highest, step) in ranges.items()
    }

    def redraw(_change: object = None) -> None:
        # An Image rather than an Output widget: what a cell prints stays the same on every run.
        draw(**{name: control.value for name, control in controls.items()})
        picture.value = png_of(plt.gcf())

    for control in controls.values():
        control.observe(redraw, names="value")
    redraw()
    box = ipywidgets.VBox([*controls.values(), picture], layout={"align_items": "flex-start"})
    view = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
    bundle = {"application/vnd.jupyter.widget-view+json": view}  # As ipywidgets 7 and 8 both send.
    names = " and ".join(control.description for control in controls.values())
    display({**bundle, "text/plain": f"Run this cell in JupyterLab to move {names}."}, raw=True)


def png_of(figure: Figure) -> bytes:
    """Close a figure, and give its image."""
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        # A name in a script that the font lacks is drawn as boxes, which is warning enough.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(buffer, format="png", facecolor="white", metadata={"Software": None})
    plt.close(figure)
    return buffer.getvalue()
