"""One reconstructed signal."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from punctum._errors import PunctumError

if TYPE_CHECKING:
    from punctum._pictures import Picture


class Signal:
    """A complex image or line, and how far to trust it.

    `quality` holds its row of the quality table. Each of those figures is also an attribute, such
    as `predicted_nmse` or `noise_level`, and is None where the frames cannot give it.
    """

    def __init__(
        self, id: Any, quality: Mapping[str, Any], pixels: Mapping[str, NDArray[Any]]
    ) -> None:
        self.id = id
        self.quality = dict(quality)
        self.status: str = quality["status"]
        self.reason: str | None = quality["reason"]
        arrays = {name: image[0] if len(image) == 1 else image for name, image in pixels.items()}
        self.variance: NDArray[Any] | None = arrays.get("variance")
        self.mean: NDArray[Any] | None = arrays.get("mean")
        self._field: NDArray[Any] | None = None
        if arrays:
            self._field = arrays["re"].astype(np.result_type(arrays["re"], np.complex64))
            self._field.imag = arrays["im"]

    @property
    def field(self) -> NDArray[Any]:
        """The complex pixels, of the shape (height, width), or (width,) for a line."""
        if self._field is None:
            raise PunctumError(f"The signal {self.id!r} was rejected: {self.reason}")
        return self._field

    @property
    def amplitude(self) -> NDArray[Any]:
        return np.asarray(np.abs(self.field))

    @property
    def phase(self) -> NDArray[Any]:
        """In radians, from -pi to pi. A pixel of amplitude 0 has no phase, and gives NaN."""
        return np.where(self.field == 0, np.nan, np.angle(self.field))

    def plot(self) -> "Picture":
        """Returns a Matplotlib figure of the amplitude and the phase."""
        from punctum._pictures import draw

        return draw(
            self._title(),
            [("amplitude", self.amplitude, "gray"), ("phase (rad)", self.phase, "twilight")],
        )

    def __getattr__(self, name: str) -> Any:
        if name not in self.__dict__.get("quality", ()):
            raise AttributeError(f"A signal has no attribute or quality column {name!r}.")
        return self.quality[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.quality})

    def __repr__(self) -> str:
        return f"<Signal {self._title()}>"

    def _repr_png_(self) -> bytes | None:
        return None if self._field is None else self.plot()._repr_png_()

    def _title(self) -> str:
        parts = [] if self.id is None else [repr(self.id)]
        if self._field is not None:
            parts.append("x".join(map(str, self._field.shape)))
        if self.quality.get("predicted_nmse") is not None:
            parts.append(f"predicted NMSE {self.predicted_nmse:.2g}")
        parts.append(f"{self.status}: {self.reason}" if self.reason else self.status)
        return ", ".join(parts)
