"""PNG and JPEG: a picture of a plan, to trace over."""

import base64
import math
from dataclasses import dataclass
from pathlib import Path

from layout_studio.core.backdrops import ImageUnderlay
from layout_studio.core.errors import InputError
from layout_studio.core.units import without_noise
from layout_studio.core.value import LARGEST, Point
from layout_studio.files.disk import read_bytes
from layout_studio.files.importers.survey import ReadOptions
from layout_studio.rendering.qt_start import require_libraries

MOST_MEGABYTES = 40


@dataclass(frozen=True)
class Picture:
    """`size` is in pixels."""

    name: str
    data: bytes
    size: tuple[int, int]

    def underlay(
        self, one: Point = (0, 0), other: Point = (1, 0), distance: float = 1
    ) -> ImageUnderlay:
        """Scaled so that two pixels lie `distance` apart."""
        if one == other or not 0 < distance < math.inf:
            raise InputError("The scale needs two different points, and a distance above zero.")
        pixel = distance / math.dist(one, other)
        width, height = (without_noise(side * pixel) for side in self.size)
        if not (0 < width <= LARGEST and 0 < height <= LARGEST):
            raise InputError("That scale makes the picture too large or too small.")
        return ImageUnderlay(
            name=self.name, size=(width, height), data=base64.b64encode(self.data).decode()
        )


def read(path: Path, _: ReadOptions) -> Picture:
    data = read_bytes(path, MOST_MEGABYTES)
    require_libraries(for_x11=False)
    from layout_studio.rendering.images import MOST_MEGAPIXELS, decoded_image

    image = decoded_image(data)
    if image.isNull():
        raise InputError(
            f"{path.name} is not a whole PNG or JPEG picture of up to {MOST_MEGAPIXELS} megapixels."
        )
    return Picture(path.name, data, (image.width(), image.height()))
