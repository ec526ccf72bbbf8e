"""What is special to Glyphs sources, on the corpus and on our own fixtures.

Only the shapes, hints and anchors of a layer may change, and every other byte must stay. glyphsLib
must load the result, and find the anchors that it found before. Pacifico must also compile to the
same shapes and the same layout tables, with fontc and with fontmake.
"""

import argparse
import logging
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import glyphsLib
from fontTools.ttLib import TTFont
from glyphsLib.builder.transformations import TRANSFORMATIONS

FIXTURES = Path(__file__).parents[2] / "testdata" / "glyphs"
# Anchors are written with five decimals.
ANCHOR_TOLERANCE = 1e-4
LISTS_THAT_CHANGE = re.compile(r"(anchors|components|hints|paths|shapes) = \($")
STRING = re.compile(r'"(?:[^"\\]|\\.)*"', re.DOTALL)

Anchors = dict[tuple[str, str, str], tuple[float, float]]


def outside_outlines(path: Path) -> list[str]:
    """The lines of a source but for those lists of a layer that may change."""
    depth_of_layer = 3 if path.suffix == ".glyph" else 5
    text = path.read_bytes().decode()
    bare = STRING.sub(lambda string: "\n" * string[0].count("\n"), text)
    lines, depth, skipping = [], 0, False
    for line, brackets in zip(text.split("\n"), bare.split("\n"), strict=True):
        if depth == depth_of_layer:
            skipping = bool(LISTS_THAT_CHANGE.match(line))
        if not skipping:
            lines.append(line)
        depth += sum(map(brackets.count, "({")) - sum(map(brackets.count, ")}"))
    return lines


def text_faults(before: Path, after: Path) -> Iterator[str]:
    files = [path for path in before.rglob("*") if path.is_file()] if before.is_dir() else [before]
    for old in files:
        if outside_outlines(old) != outside_outlines(after / old.relative_to(before)):
            yield f"{old.name} changed outside its outlines"


def exported_anchors(source: Path) -> Anchors:
    font = glyphsLib.GSFont(str(source))
    stored = {(glyph.name, layer.layerId) for glyph in font.glyphs for layer in glyph.layers}
    for transformation in TRANSFORMATIONS:
        transformation(font)
    return {
        (glyph.name, layer.layerId, anchor.name): tuple(anchor.position)
        for glyph in font.glyphs
        for layer in glyph.layers
        if (glyph.name, layer.layerId) in stored
        for anchor in layer.anchors
    }


def anchor_faults(before: Path, after: Path) -> Iterator[str]:
    old, new = exported_anchors(before), exported_anchors(after)
    for key, position in old.items():
        if key not in new or any(
            abs(a - b) > ANCHOR_TOLERANCE for a, b in zip(position, new[key], strict=True)
        ):
            yield f"the anchor {key} went from {position} to {new.get(key)}"
    for key in sorted(new.keys() - old.keys()):
        yield f"the anchor {key} is new"


def compile_font(compiler: str, source: Path, output: Path) -> TTFont:
    tool = str(Path(sys.executable).with_name(compiler))
    options: list[str | Path]
    options = ["-o", output, "--build-dir", output.with_suffix(""), source]
    if compiler == "fontmake":
        options = ["--keep-overlaps", "-o", "ttf", "--output-path", output, "-g", source]
    subprocess.run([tool, *options], check=True, capture_output=True, cwd=output.parent)
    return TTFont(output)


def compiled_faults(before: Path, after: Path, judge: Path) -> Iterator[str]:
    for compiler in ("fontc", "fontmake"):
        paths = [after.with_name(f"{compiler}-{side}.ttf") for side in ("before", "after")]
        old, new = compile_font(compiler, before, paths[0]), compile_font(compiler, after, paths[1])
        for table in ("GDEF", "GPOS", "GSUB"):
            if old.getTableData(table) != new.getTableData(table):
                yield f"{compiler} builds another {table}"
        command: list[str | Path] = [sys.executable, judge, *paths]
        verdict = subprocess.run(command, capture_output=True, text=True, check=False)
        print(f"{compiler}: {verdict.stdout.strip()}")
        if verdict.returncode:
            yield f"{compiler} draws other shapes"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("shared", type=Path)
    args = parser.parse_args()
    logging.disable(logging.WARNING)
    judge = args.shared.resolve() / "judge" / "judge.py"
    corpus = sorted(args.shared.resolve().glob("corpus/glyphs*/*.glyphs*"))
    if not corpus:
        parser.error(f"{args.shared} holds no Glyphs source")

    failed = False
    with tempfile.TemporaryDirectory() as folder:
        for before in [*corpus, *sorted(FIXTURES.glob("Features*"))]:
            after = Path(folder, before.name)
            removal = [args.binary.resolve(), "--quiet", "--per-master", before, "--output", after]
            subprocess.run(removal, check=True, capture_output=True)
            faults = [*text_faults(before, after), *anchor_faults(before, after)]
            if before not in corpus:
                subprocess.run([sys.executable, judge, before, after], check=True)
            if before.stem == "Pacifico":
                faults += compiled_faults(before, after, judge)
            print(f"{before.name}: {len(faults)} faults", *faults, sep="\n  ")
            failed |= bool(faults)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
