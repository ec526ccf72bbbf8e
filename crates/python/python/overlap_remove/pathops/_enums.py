"""The constants of skia-pathops, with its numbers."""

from enum import IntEnum


class PathVerb(IntEnum):
    MOVE = 0
    LINE = 1
    QUAD = 2
    CONIC = 3
    CUBIC = 4
    CLOSE = 5


class PathOp(IntEnum):
    DIFFERENCE = 0
    INTERSECTION = 1
    UNION = 2
    XOR = 3
    REVERSE_DIFFERENCE = 4


class FillType(IntEnum):
    WINDING = 0
    EVEN_ODD = 1
    INVERSE_WINDING = 2
    INVERSE_EVEN_ODD = 3


class LineCap(IntEnum):
    BUTT_CAP = 0
    ROUND_CAP = 1
    SQUARE_CAP = 2


class LineJoin(IntEnum):
    MITER_JOIN = 0
    ROUND_JOIN = 1
    BEVEL_JOIN = 2


class ArcSize(IntEnum):
    SMALL = 0
    LARGE = 1


class Direction(IntEnum):
    """The way an arc sweeps, with y down as in SVG."""

    CW = 0
    CCW = 1
