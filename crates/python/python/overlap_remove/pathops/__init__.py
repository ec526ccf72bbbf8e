"""skia-pathops, on this package's engine: `from overlap_remove import pathops`."""

from .._native import VERSION
from ._combine import OpBuilder, op, simplify
from ._enums import ArcSize, Direction, FillType, LineCap, LineJoin, PathOp, PathVerb
from ._errors import NumberOfPointsError, OpenPathError, PathOpsError, UnsupportedVerbError
from ._path import Path
from ._pen import PathPen, decompose_quadratic_segment
from ._text import bits2float, float2bits
from .operations import difference, intersection, reverse_difference, union, xor

__version__ = VERSION

__all__ = [
    "ArcSize",
    "Direction",
    "FillType",
    "LineCap",
    "LineJoin",
    "NumberOfPointsError",
    "OpBuilder",
    "OpenPathError",
    "Path",
    "PathOp",
    "PathOpsError",
    "PathPen",
    "PathVerb",
    "UnsupportedVerbError",
    "bits2float",
    "decompose_quadratic_segment",
    "difference",
    "float2bits",
    "intersection",
    "op",
    "reverse_difference",
    "simplify",
    "union",
    "xor",
]
