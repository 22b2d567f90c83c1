"""Draws maps side by side. It uses no pyplot, so it needs no display and opens no window."""

import textwrap
from base64 import b64encode
from collections.abc import Sequence
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

# Larger images are drawn from every n-th pixel, since a screen could not show more.
LONGEST_SIDE = 2048


class Picture(Figure):
    """A figure that Jupyter shows even if pyplot has not been imported."""

    def html(self) -> str:
        return f'<img src="data:image/png;base64,{b64encode(self._repr_png_()).decode()}">'

    def _repr_png_(self) -> bytes:
        file = BytesIO()
        self.savefig(file, format="png")
        return file.getvalue()


def draw(title: str, maps: Sequence[tuple[str, NDArray[Any], str]]) -> Picture:
    """Each map has a label, its values and the name of a colour map."""
    figure = Picture(figsize=(4.4 * len(maps), 3.8), layout="compressed")
    figure.suptitle(textwrap.fill(title, 50 * len(maps)), fontsize="medium", parse_math=False)
    for place, (label, values, colours) in enumerate(maps, 1):
        axes = figure.add_subplot(1, len(maps), place)
        if values.ndim == 1:
            axes.plot(values, linewidth=0.8)
            axes.set(xlabel="pixel", ylabel=label)
            continue
        height, width = values.shape
        shown = values[:: -(-height // LONGEST_SIDE), :: -(-width // LONGEST_SIDE)]
        cyclic = colours == "twilight"
        # One bright pixel, such as the anchor, would leave all others black.
        low, high = (-np.pi, np.pi) if cyclic else np.nanpercentile(shown, [0.1, 99.9])
        image = axes.imshow(
            shown,
            cmap=colours,
            vmin=low,
            vmax=high,
            extent=(-0.5, width - 0.5, height - 0.5, -0.5),
            interpolation_stage="rgba",
        )
        figure.colorbar(image, label=label)
    return figure
