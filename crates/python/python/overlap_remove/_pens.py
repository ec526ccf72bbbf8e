"""Between point pens and the lists that the native code takes and gives."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._native import ContourOut, PointIn

Position = tuple[float, float]


class Recorder:
    """A point pen that keeps what it is given, and can hand the labels on to a result."""

    def __init__(self) -> None:
        self.contours: list[list[PointIn]] = []
        self.components: list[tuple[str, tuple[float, ...]]] = []
        self._contour_identifiers: list[str | None] = []
        # The name and identifier of the few points that have one, by (contour, point).
        self._labels: dict[tuple[int, int] | None, tuple[str | None, str | None]] = {}

    def beginPath(self, identifier: str | None = None, **kwargs: object) -> None:
        self.contours.append([])
        self._contour_identifiers.append(identifier)

    def addPoint(
        self,
        pt: Position,
        segmentType: str | None = None,
        smooth: bool = False,
        name: str | None = None,
        identifier: str | None = None,
        **kwargs: object,
    ) -> None:
        points = self.contours[-1]
        if name is not None or identifier is not None:
            self._labels[len(self.contours) - 1, len(points)] = name, identifier
        points.append((pt[0], pt[1], segmentType, smooth))

    def endPath(self) -> None:
        pass

    def addComponent(
        self,
        baseGlyphName: str,
        transformation: Sequence[float],
        identifier: str | None = None,
        **kwargs: object,
    ) -> None:
        self.components.append((baseGlyphName, tuple(transformation)))

    def draw_result(self, contours: Iterable[ContourOut], pen: Any, *, identifiers: bool) -> None:
        """Draws `contours`, which were made from the recorded ones. Surviving points keep their
        names. Identifiers must be unique in a glyph, so they are only for replacing the input."""
        for source, points in contours:
            if identifiers and source is not None:
                pen.beginPath(identifier=self._contour_identifiers[source])
            else:
                pen.beginPath()
            for position, kind, smooth, origin in points:
                name, identifier = self._labels.get(origin, (None, None))
                if identifiers and identifier is not None:
                    pen.addPoint(position, kind, smooth, name, identifier=identifier)
                else:
                    pen.addPoint(position, kind, smooth, name)
            pen.endPath()
