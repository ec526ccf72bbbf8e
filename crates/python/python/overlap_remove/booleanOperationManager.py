"""booleanOperations' class of static functions."""

from . import _boolean

__all__ = ["BooleanOperationManager"]


class BooleanOperationManager:
    """The point-pen functions of `overlap_remove`, on the class or on an instance."""

    union = staticmethod(_boolean.union)
    difference = staticmethod(_boolean.difference)
    intersection = staticmethod(_boolean.intersection)
    xor = staticmethod(_boolean.xor)
    getIntersections = staticmethod(_boolean.getIntersections)
