"""The segment pen that draws into a path."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from fontTools.pens.basePen import decomposeQuadraticSegment

from ._errors import NumberOfPointsError, OpenPathError

if TYPE_CHECKING:
    from .._pens import Position
    from ._path import Path


def decompose_quadratic_segment(points: Sequence[Position]) -> list[tuple[Position, Position]]:
    """The handle and the end of each curve of a `qCurveTo`."""
    return decomposeQuadraticSegment(points)


class PathPen:
    """Draws into `path`. Components are taken from `glyphSet` and become contours."""

    def __init__(
        self, path: Path, glyphSet: Mapping[str, Any] | None = None, allow_open_paths: bool = True
    ) -> None:
        self._path = path
        self._glyph_set = glyphSet
        self._allows_open_paths = allow_open_paths

    def moveTo(self, pt: Position) -> None:
        self._path.moveTo(pt[0], pt[1])

    def lineTo(self, pt: Position) -> None:
        self._path.lineTo(pt[0], pt[1])

    def curveTo(self, *points: Position) -> None:
        if not 1 <= len(points) <= 3:
            raise NumberOfPointsError(f"curveTo requires between 1 and 3 points; got {len(points)}")
        draw: Any = (self._path.lineTo, self._path.quadTo, self._path.cubicTo)[len(points) - 1]
        draw(*[point[axis] for point in points for axis in (0, 1)])

    def qCurveTo(self, *points: Any) -> None:
        """A last point of `None` makes the others the handles of a closed contour."""
        if not points:
            raise NumberOfPointsError("qCurveTo requires at least 1 point; got 0")
        if len(points) == 1:
            self.lineTo(points[0])
        elif points[-1] is None:
            handles = points[:-1]
            # One curve more, from the last handle to the first, ends where the contour starts.
            curves = decompose_quadratic_segment([*handles, handles[0], handles[0]])[:-1]
            self.moveTo(curves[-1][1])
            self._draw_quadratics(curves)
            self.closePath()
        else:
            self._draw_quadratics(decompose_quadratic_segment(points))

    def _draw_quadratics(self, curves: Sequence[tuple[Position, Position]]) -> None:
        for handle, end in curves:
            self._path.quadTo(handle[0], handle[1], end[0], end[1])

    def closePath(self) -> None:
        self._path.close()

    def endPath(self) -> None:
        if not self._allows_open_paths:
            raise OpenPathError("the contour is open")

    def addComponent(self, glyphName: str, transformation: Sequence[float]) -> None:
        if self._glyph_set is None:
            raise TypeError(f"Missing required glyphSet for the component '{glyphName}'")
        base = self._path._like()
        self._glyph_set[glyphName].draw(PathPen(base, self._glyph_set))
        self._path.addPath(base.transform(*transformation))
