"""The exceptions of booleanOperations."""

from ._native import Error

__all__ = [
    "BooleanOperationsError",
    "ExecutionError",
    "InvalidClippingContourError",
    "InvalidContourError",
    "InvalidSubjectContourError",
    "OpenContourError",
    "UnsupportedContourError",
]

BooleanOperationsError = Error


class InvalidContourError(BooleanOperationsError):
    """A contour cannot be read."""


class InvalidSubjectContourError(InvalidContourError):
    """A contour of the subject cannot be read."""


class InvalidClippingContourError(InvalidContourError):
    """A contour of the clip cannot be read."""


class ExecutionError(BooleanOperationsError):
    """The contours were read, but the operation has no verified result."""


class UnsupportedContourError(BooleanOperationsError):
    """For code that catches it. It is never raised, since quadratic curves are supported."""


class OpenContourError(BooleanOperationsError):
    """For code that catches it. It is never raised, since open contours pass through."""
