"""A path as the Python or C++ code that builds it."""

import struct
from collections.abc import Iterable
from typing import Any

from ._enums import FillType, PathVerb

_METHODS = ["moveTo", "lineTo", "quadTo", "conicTo", "cubicTo", "close"]


def float2bits(x: float) -> int:
    """The bits of `x` in single precision, as an unsigned number."""
    return int.from_bytes(struct.pack(">f", x), "big")


def bits2float(float_as_bits: int) -> float:
    """The inverse of `float2bits`, which also takes the bits as a signed number."""
    return struct.unpack(">f", (float_as_bits % 2**32).to_bytes(4, "big"))[0]


def as_code(
    verbs: Iterable[tuple[PathVerb, tuple[Any, ...]]], fill: FillType, cpp: bool, as_hex: bool
) -> str:
    decoder, comment = ("SkBits2Float", "//") if cpp else ("bits2float", "#")
    calls = []
    for verb, points in verbs:
        numbers = [n for item in points for n in (item if isinstance(item, tuple) else [item])]
        if as_hex and numbers:
            lines = (f"    {decoder}({float2bits(n):#x}),  {comment} {n:g}\n" for n in numbers)
            arguments = "\n" + "".join(lines)
            if cpp:
                arguments = " ".join(arguments.rsplit(",", 1))
        else:
            arguments = ", ".join(f"{n:g}" for n in numbers)
        calls.append(f".{_METHODS[verb]}({arguments})")
    if cpp:
        name = fill.name.title().replace("_", "")
        return "\n".join([f"SkPathBuilder(SkPathFillType::k{name})", *calls])
    return "\n".join(f"path{line}" for line in [f".fillType = {fill.value}", *calls])
