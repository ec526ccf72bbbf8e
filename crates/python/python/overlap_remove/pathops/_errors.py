"""The exceptions of skia-pathops."""

from .._native import Error

PathOpsError = Error


class UnsupportedVerbError(PathOpsError):
    """A verb is unknown, or is a conic and was to be drawn into a pen."""


class OpenPathError(PathOpsError):
    """A pen that takes only closed contours got an open one."""


class NumberOfPointsError(PathOpsError):
    """A pen got a curve with too few points or too many."""
