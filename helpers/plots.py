"""The book's figures: one look, a description on each, sliders and maps.

Attributes
----------
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY : str
    Colours that colour-blind readers can tell apart.
"""

from __future__ import annotations

import base64
import html
import os
from collections.abc import Callable
from typing import Any

import matplotlib.pyplot as plt
from IPython.display import display

from climate_memoranda.presentation.maps import draw_states, draw_stations
from climate_memoranda.presentation.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    literal,
    png_of,
    use_style,
)

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "draw_states",
    "draw_stations",
    "literal",
    "png_of",
    "show",
    "slider",
    "use_style",
]


def show(alt: str, *, folded: bool = False) -> None:
    """Display the current figure, and close it.

    Parameters
    ----------
    alt : str
        A description of the figure, for readers who cannot see it.
    folded : bool, default False
        Whether to put the figure behind a fold, as that of a solution should be.
    """
    if os.environ.get("MEMORANDA_NO_FIGURES"):
        # Nobody sees the figures of `memoranda verify`, and rendering them is slow.
        plt.close()
        return
    png = png_of(plt.gcf())
    if folded:
        address = f"data:image/png;base64,{base64.b64encode(png).decode()}"
        image = f'<img src="{address}" alt="{html.escape(alt)}">'
        markup = f"<details><summary>Show the figure</summary>{image}</details>"
        display({"text/html": markup, "text/plain": f"Figure: {alt}"}, raw=True)
    else:
        bundle = {"image/png": png, "text/plain": f"Figure: {alt}"}
        display(bundle, metadata={"image/png": {"alt": alt}}, raw=True)


def slider(draw: Callable[..., Any], **ranges: tuple[float, float, float, float]) -> None:
    """Display sliders above a figure, which is redrawn whenever one of them moves.

    Parameters
    ----------
    draw : callable
        A function that draws the figure with pyplot, and does not show it.
    **ranges : tuple of float
        For each argument of `draw`: its first value, its lowest, its highest and its step.
    """
    import ipywidgets  # It is slow to import, and only a few cells need it.

    # With an Image in place of an Output widget, a cell prints the same on every run.
    picture = ipywidgets.Image(format="png", layout={"max_width": "100%"})
    controls = {}
    for name, (first, lowest, highest, step) in ranges.items():
        controls[name] = ipywidgets.FloatSlider(
            value=first,
            min=lowest,
            max=highest,
            step=step,
            description=name.replace("_", " "),
            continuous_update=False,
            style={"description_width": "initial"},
        )

    def redraw(_change: object = None) -> None:
        draw(**{name: control.value for name, control in controls.items()})
        picture.value = png_of(plt.gcf())

    for control in controls.values():
        control.observe(redraw, names="value")
    redraw()

    box = ipywidgets.VBox([*controls.values(), picture], layout={"align_items": "flex-start"})
    # Versions 7 and 8 of ipywidgets both send a view in this form.
    view = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
    names = " and ".join(control.description for control in controls.values())
    bundle = {
        "application/vnd.jupyter.widget-view+json": view,
        "text/plain": f"Run this cell in JupyterLab to move {names}.",
    }
    display(bundle, raw=True)
