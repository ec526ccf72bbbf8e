"""Tests the command on other platforms, from x86-64 Debian or Ubuntu, and installs what that takes.

For each platform it runs the Rust tests, and then compares what the command writes and reports, for
every font in testdata/ and in the corpus, with this machine's result. See docs/releasing.md.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fontTools.ttLib import TTFont

ROOT = Path(__file__).resolve().parents[1]
BUILDS = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
SOURCES = {".ufo", ".glyphs", ".glyphspackage", ".designspace"}
BINARIES = {".ttf", ".otf", ".ttc", ".woff", ".woff2"}
# Emulated, a whole variable font takes hours.
LARGE_BYTES, SOME_CHARACTERS = 100_000, "aegkrxyAHKQRW&4Åç"

# Rust's standard library imports this function, which Wine has only had since 8.15.
PROCESS_PRNG = """
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T length) {
    return SystemFunction036(data, length);
}
"""


@dataclass
class Platform:
    target: str
    compiler: str
    runner: str
    packages: list[str]
    program: str = "overlap-remove"
    env: dict[str, str] = field(default_factory=dict)


PLATFORMS = {
    "arm": Platform(
        "aarch64-unknown-linux-gnu",
        "aarch64-linux-gnu-gcc",
        "qemu-aarch64",
        ["gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross", "qemu-user"],
        # The tests start the command themselves, and qemu does not follow into a new program.
        env={"QEMU_LD_PREFIX": "/usr/aarch64-linux-gnu", "TEST_EMULATOR": "qemu-aarch64"},
    ),
    "windows": Platform(
        "x86_64-pc-windows-gnu",
        "x86_64-w64-mingw32-gcc",
        "wine",
        ["gcc-mingw-w64-x86-64-win32", "wine", "wine64"],
        program="overlap-remove.exe",
        env={"WINEPREFIX": str(BUILDS / "wine"), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8"},
    ),
}


def prepare(platform: Platform) -> dict[str, str]:
    """Returns the environment in which to build and run."""
    subprocess.run([ROOT / "tools/apt-install", *platform.packages], check=True)
    prefix = f"CARGO_TARGET_{platform.target.upper().replace('-', '_')}"
    env = os.environ | platform.env
    env |= {f"{prefix}_LINKER": platform.compiler, f"{prefix}_RUNNER": platform.runner}
    library = BUILDS / "wine/drive_c/windows/system32/bcryptprimitives.dll"
    if platform.runner == "wine" and not library.exists():
        BUILDS.mkdir(parents=True, exist_ok=True)
        subprocess.run(["wine", "wineboot", "--init"], env=env, check=True)
        if not library.exists():
            build = [platform.compiler, "-shared", "-xc", "-", "-ladvapi32", "-o", str(library)]
            subprocess.run(build, input=PROCESS_PRNG, text=True, check=True)
    return env


def fonts_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix in SOURCES | BINARIES)


def options_for(font: Path, whole: bool) -> list[str]:
    if font.suffix in SOURCES:
        return ["--per-master"]
    if whole or font.stat().st_size < LARGE_BYTES or "fvar" not in TTFont(font, fontNumber=0):
        return []
    names = TTFont(font, fontNumber=0).getBestCmap()
    return [
        "--glyphs",
        ",".join(names[code] for code in map(ord, SOME_CHARACTERS) if code in names),
    ]


def with_slashes(value: Any) -> Any:
    """The report, without the one difference that it may have."""
    return json.loads(json.dumps(value).replace("\\\\", "/"))


def outcome(command: list[str], env: dict[str, str], font: Path, whole: bool) -> dict[str, Any]:
    """Changes a copy of the font in place, and returns the report and the content of each file."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        # A designspace needs the UFOs beside it.
        parts = [font, *font.parent.glob("*.ufo")] if font.suffix == ".designspace" else [font]
        for part in parts:
            (shutil.copytree if part.is_dir() else shutil.copy)(part, folder / part.name)
        subprocess.run(["chmod", "-R", "u+w", folder], check=True)
        arguments = [*command, "--format", "json", *options_for(font, whole), font.name]
        done = subprocess.run(arguments, cwd=folder, env=env, capture_output=True, check=False)
        if not done.stdout:
            sys.exit(f"error: no report from {arguments}:\n{done.stderr.decode(errors='replace')}")
        files = [path for path in folder.rglob("*") if path.is_file()]
        contents = {str(path.relative_to(folder)): path.read_bytes() for path in files}
        report = with_slashes(json.loads(done.stdout))
        return contents | {"the report": report, "the exit status": done.returncode}


def count_differing(fonts: list[Path], names: list[str], whole: bool) -> int:
    subprocess.run(["cargo", "build", "--locked", "-p", "overlap-remove"], cwd=ROOT, check=True)
    environments = {name: prepare(PLATFORMS[name]) for name in names}
    differing = 0
    for font in fonts:
        expected = outcome([str(BUILDS / "debug/overlap-remove")], dict(os.environ), font, whole)
        verdicts = []
        for name, env in environments.items():
            platform = PLATFORMS[name]
            program = BUILDS / platform.target / "debug" / platform.program
            seen = outcome([platform.runner, str(program)], env, font, whole)
            parts = sorted(key for key in expected | seen if expected.get(key) != seen.get(key))
            verdicts.append(f"{name} DIFFERS in {parts[:5]}" if parts else f"{name} same")
            differing += bool(parts)
        status = expected["the exit status"]
        print(f"{font.parent.name}/{font.name}, status {status}: {', '.join(verdicts)}", flush=True)
    return differing


def main() -> int:
    shared = Path(os.environ.get("SHARED", ROOT.parent / "shared"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--platform", choices=PLATFORMS, action="append", help="default: all")
    parser.add_argument("--fonts", type=Path, nargs="+", help="the folders to compare on")
    parser.add_argument("--no-tests", action="store_true", help="only compare")
    parser.add_argument("--whole", action="store_true", help="all glyphs of large variable fonts")
    args = parser.parse_args()
    names = args.platform or list(PLATFORMS)
    folders = args.fonts or [ROOT / "testdata", shared / "corpus"]
    for folder in folders:
        if not fonts_in(folder):
            parser.error(f"{folder} has no fonts: name other folders with --fonts")

    failed = []
    for name in names:
        cargo = [str(ROOT / "tools/cargo-for"), PLATFORMS[name].target, "test", "--locked"]
        cargo += ["--no-run" if args.no_tests else "--no-fail-fast"]
        if subprocess.run(cargo, cwd=ROOT, env=prepare(PLATFORMS[name]), check=False).returncode:
            failed.append(name)
    fonts = [font for folder in folders for font in fonts_in(folder)]
    differing = count_differing(fonts, names, args.whole)
    print(f"{len(fonts)} fonts on {' and '.join(names)}: {differing} results differ")
    for name in failed:
        print(f"cargo test failed for {name}")
    return int(bool(failed or differing))


if __name__ == "__main__":
    sys.exit(main())
