"""skia-pathops' `Path`. The geometry is that of the native `Outline`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Protocol

from .. import _native
from .._pens import Position
from ._enums import ArcSize, Direction, FillType, LineCap, LineJoin, PathOp, PathVerb
from ._errors import UnsupportedVerbError
from ._pen import PathPen
from ._text import as_code

Bounds = tuple[float, float, float, float]

_VERBS = list(PathVerb)
# By (even-odd, inverse).
_FILL_TYPES = {
    (False, False): FillType.WINDING,
    (True, False): FillType.EVEN_ODD,
    (False, True): FillType.INVERSE_WINDING,
    (True, True): FillType.INVERSE_EVEN_ODD,
}
_FILLS = {fill_type: fill for fill, fill_type in _FILL_TYPES.items()}


class Drawable(Protocol):
    """Anything that draws contours into a segment pen."""

    def draw(self, pen: Any, /) -> object: ...


class Path:
    """Contours in single precision, and the rule by which they fill, open or closed.

    It starts empty, or as a copy of `other`. Iterating gives each verb with its points.
    """

    _outline: _native.Outline
    _fill: tuple[bool, bool]

    def __init__(self, other: Drawable | None = None, fillType: int | None = None) -> None:
        self.reset()
        if isinstance(other, Path):
            self._outline, self._fill = other._outline.copy(), other._fill
        elif other is not None:
            other.draw(self.getPen())
        if fillType is not None:
            self.fillType = fillType

    def _like(self, outline: _native.Outline | None = None) -> Path:
        """Another path with this fill type."""
        path = Path()
        path._outline, path._fill = outline or path._outline, self._fill
        return path

    @property
    def fillType(self) -> FillType:
        return _FILL_TYPES[self._fill]

    @fillType.setter
    def fillType(self, value: int) -> None:
        self._fill = _FILLS[FillType(value)]

    # Drawing.

    def reset(self) -> None:
        """Empties the path, and sets its fill type back to `WINDING`."""
        self._outline = _native.Outline()
        self._fill = _FILLS[FillType.WINDING]

    rewind = reset

    def getPen(
        self, glyphSet: Mapping[str, Any] | None = None, allow_open_paths: bool = True
    ) -> PathPen:
        return PathPen(self, glyphSet, allow_open_paths)

    def moveTo(self, x: float, y: float) -> None:
        self._outline.move_to(x, y)

    def lineTo(self, x: float, y: float) -> None:
        self._outline.line_to(x, y)

    def quadTo(self, x1: float, y1: float, x2: float, y2: float) -> None:
        self._outline.quad_to((x1, y1), (x2, y2))

    def conicTo(self, x1: float, y1: float, x2: float, y2: float, w: float) -> None:
        self._outline.conic_to((x1, y1), (x2, y2), w)

    def cubicTo(self, x1: float, y1: float, x2: float, y2: float, x3: float, y3: float) -> None:
        self._outline.cubic_to((x1, y1), (x2, y2), (x3, y3))

    def arcTo(
        self,
        rx: float,
        ry: float,
        xAxisRotate: float,
        largeArc: int,
        sweep: int,
        x: float,
        y: float,
    ) -> None:
        """SVG's elliptical arc, as conics. Its flags are an `ArcSize` and a `Direction`."""
        large, rising = ArcSize(largeArc) == ArcSize.LARGE, Direction(sweep) == Direction.CW
        self._outline.arc_to((rx, ry), xAxisRotate, large, rising, (x, y))

    def close(self) -> None:
        self._outline.close()

    def add(self, verb: int, *pts: Any) -> None:
        """Adds what iterating gives: `add(verb, *points)`."""
        match verb:
            case PathVerb.MOVE:
                self.moveTo(*pts[0])
            case PathVerb.LINE:
                self.lineTo(*pts[0])
            case PathVerb.QUAD:
                self.quadTo(*pts[0], *pts[1])
            case PathVerb.CONIC:
                self._outline.conic_to(tuple(pts[0]), tuple(pts[1]), pts[2])
            case PathVerb.CUBIC:
                self.cubicTo(*pts[0], *pts[1], *pts[2])
            case PathVerb.CLOSE:
                self.close()
            case _:
                raise UnsupportedVerbError(verb)

    def addPath(self, path: Path) -> None:
        self._outline.append(path._outline.copy())

    # Reading.

    def __iter__(self) -> Iterator[tuple[PathVerb, tuple[Any, ...]]]:
        verbs = [(_VERBS[verb], points) for verb, points in self._outline.verbs()]
        # A last move has drawn nothing yet.
        return iter(verbs[:-1] if verbs and verbs[-1][0] == PathVerb.MOVE else verbs)

    def __len__(self) -> int:
        """The number of contours."""
        return self._outline.contour_count()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Path):
            return NotImplemented
        return (self._fill, self._outline) == (other._fill, other._outline)

    def __repr__(self) -> str:
        return f"<pathops.Path object at {id(self):#x}: {len(self)} contours>"

    def __str__(self) -> str:
        return as_code(self, self.fillType, cpp=False, as_hex=False) if self else ""

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_outline": self._outline.verbs()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _outline=_native.Outline())
        for verb, points in state["_outline"]:
            self.add(verb, *points)

    def dump(self, cpp: bool = False, as_hex: bool = False) -> None:
        """Prints the code that builds the path."""
        print(as_code(self, self.fillType, cpp, as_hex) if self or cpp else "")

    @property
    def verbs(self) -> list[PathVerb]:
        return [_VERBS[verb] for verb, _ in self._outline.verbs()]

    @property
    def points(self) -> list[Position]:
        """The points and the handles."""
        return [at for _, points in self._outline.verbs() for at in points if isinstance(at, tuple)]

    @property
    def firstPoints(self) -> list[Position]:
        return [points[0] for verb, points in self if verb == PathVerb.MOVE]

    @property
    def contours(self) -> Iterator[Path]:
        """A copy of each contour."""
        return map(self._like, self._outline.split())

    @property
    def segments(self) -> Iterator[tuple[str, tuple[Any, ...]]]:
        """The calls that `draw` makes. Points midway between quadratic handles are implied."""
        calls = self._outline.pen_calls()
        if calls is None:
            raise UnsupportedVerbError("CONIC")
        return ((method, tuple(points)) for method, points in calls)

    def draw(self, pen: Any) -> None:
        """Draws into a segment pen, which cannot take conics: see `convertConicsToQuads`."""
        for method, points in self.segments:
            getattr(pen, method)(*points)

    # Measuring.

    @property
    def area(self) -> float:
        """The size of the sum of the contours' signed areas. Overlaps count twice."""
        return abs(self._outline.signed_area())

    @property
    def clockwise(self) -> bool:
        """Whether most of the area runs clockwise, with y up. Setting it may reverse the path."""
        return self._outline.signed_area() < 0

    @clockwise.setter
    def clockwise(self, value: bool) -> None:
        if self.clockwise != bool(value):
            self.reverse()

    @property
    def bounds(self) -> Bounds | None:
        """`(xMin, yMin, xMax, yMax)`, or `None` if a coordinate is not finite."""
        return self._outline.bounds()

    @property
    def controlPointBounds(self) -> Bounds | None:
        return self._outline.control_bounds()

    @property
    def isConvex(self) -> bool:
        return self._outline.is_convex()

    def contains(self, pt: Position) -> bool:
        """Whether the path fills the point. One on an edge is inside."""
        even_odd, inverse = self._fill
        return self._outline.contains((pt[0], pt[1]), even_odd) != inverse

    # Changing.

    def reverse(self) -> None:
        self._outline = self._outline.reversed()

    def transform(
        self,
        scaleX: float = 1,
        skewY: float = 0,
        skewX: float = 0,
        scaleY: float = 1,
        translateX: float = 0,
        translateY: float = 0,
        perspectiveX: float = 0,
        perspectiveY: float = 0,
        perspectiveBias: float = 1,
    ) -> Path:
        """Returns a new path. The first six arguments are a fontTools transformation."""
        rows = [
            (scaleX, skewX, translateX),
            (skewY, scaleY, translateY),
            (perspectiveX, perspectiveY, perspectiveBias),
        ]
        return self._like(self._outline.transformed(rows))

    def convertConicsToQuads(self, tolerance: float = 0.25) -> None:
        self._outline = self._outline.without_conics(tolerance)

    def stroke(
        self,
        width: float,
        cap: int,
        join: int,
        miter_limit: float,
        dash_array: Iterable[float] | None = None,
        dash_offset: float = 0.0,
    ) -> None:
        """Replaces the path by the outline of its stroke, which may overlap."""
        dashes = [] if dash_array is None else list(dash_array)
        if len(dashes) % 2:
            raise ValueError("dash_array needs an even number of entries")
        cap_name = LineCap(cap).name.removesuffix("_CAP").lower()
        join_name = LineJoin(join).name.removesuffix("_JOIN").lower()
        self._outline = _native.stroke_outline(
            self._outline, width, (cap_name, join_name, miter_limit), (dashes, dash_offset)
        )
        if width > 0:
            self._fill = (False, self._fill[1])

    def simplify(
        self, fix_winding: bool = True, keep_starting_points: bool = True, clockwise: bool = False
    ) -> None:
        """Removes the overlaps, in place. The arguments are those of `op`."""
        nothing = Path(fillType=_FILL_TYPES[self._fill[0], False])
        result = self._combine(nothing, PathOp.UNION, fix_winding, clockwise)
        self._outline, self._fill = result._outline, result._fill

    def _combine(self, other: Path, operator: PathOp, fix_winding: bool, clockwise: bool) -> Path:
        if operator == PathOp.REVERSE_DIFFERENCE:
            return other._combine(self, PathOp.DIFFERENCE, fix_winding, clockwise)
        result = Path()
        result._outline, inverse = _native.combine_outlines(
            (self._outline, *self._fill),
            (other._outline, *other._fill),
            operator.name.lower(),
            ("cw" if clockwise else "ccw") if fix_winding else "keep",
        )
        result._fill = (not fix_winding, inverse)
        return result
