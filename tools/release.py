"""Builds the files of a release into a folder, and tries each before it puts it there.

source     the source package
programs   this machine's wheel and archive of the command, both from the source package
page       an archive of the page
checksums  SHA256SUMS, for all that the folder holds
"""

import argparse
import hashlib
import os
import platform
import shutil
import subprocess
import sys
import tarfile
import tempfile
import venv
from pathlib import Path

import tomllib

ROOT = Path(__file__).resolve().parents[1]
BUILDS = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "for-release"
VERSION = tomllib.loads((ROOT / "Cargo.toml").read_text("utf-8"))["workspace"]["package"]["version"]
NAME = f"overlap-remove-{VERSION}"
IS_WINDOWS = sys.platform == "win32"
COMMAND = "overlap-remove.exe" if IS_WINDOWS else "overlap-remove"
# The oldest systems that the programs run on.
GLIBC, MACOS = "2.17", "11.0"
FONTS = ["Demo.ufo", "binary/shapes.woff2", "binary/variable/headway.ttf"]

USE_THE_MODULE = """
import sys
from fontTools.ttLib import TTFont
from overlap_remove.ttLib import removeOverlaps
font = TTFont(sys.argv[1])
removeOverlaps(font)
font.save(sys.argv[2])
"""


def run(
    *command: str | Path, cwd: Path = ROOT, env: dict[str, str] | None = None, status: int = 0
) -> str:
    done = subprocess.run(command, cwd=cwd, env=env, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode != status:
        sys.exit(f"{done.stdout}error: exit status {done.returncode}, not {status}: {command}")
    return done.stdout


def unpacked_source(scratch: Path) -> tuple[Path, Path]:
    """The source package, and the folder that it unpacks to."""
    run("maturin", "sdist", "--out", scratch / "sdist")
    [package] = (scratch / "sdist").iterdir()
    with tarfile.open(package) as archive:
        archive.extractall(scratch / "source", filter="data")
    [folder] = (scratch / "source").iterdir()
    # Its files all have one old date, by which cargo would take an earlier build for this one's.
    for path in folder.rglob("*.rs"):
        path.touch()
    return package, folder


def source(output: Path, scratch: Path) -> None:
    package, folder = unpacked_source(scratch)
    # Fails if a crate is missing, or if the lock file does not fit.
    run("cargo", "tree", "--locked", "--workspace", cwd=folder)
    shutil.copy(package, output)


def portable_build(target: str) -> dict[str, str]:
    """The environment for programs that need nothing new of the system that they run on."""
    prefix = f"CARGO_TARGET_{target.upper().replace('-', '_')}"
    env = os.environ | {"CARGO_TARGET_DIR": str(BUILDS), "CARGO_PROFILE_RELEASE_STRIP": "true"}
    if IS_WINDOWS:
        return env | {f"{prefix}_RUSTFLAGS": "-Ctarget-feature=+crt-static"}
    if sys.platform == "darwin":
        return env | {"MACOSX_DEPLOYMENT_TARGET": MACOS}
    # Zig links against an old glibc. With one linker for both, the two programs share a build.
    linker, system = BUILDS / "zig-cc", f"{platform.machine()}-linux-gnu.{GLIBC}"
    BUILDS.mkdir(parents=True, exist_ok=True)
    linker.write_text(f'#!/bin/sh\nexec cargo-zigbuild zig cc -- -target {system} "$@"\n')
    linker.chmod(0o755)
    return env | {f"{prefix}_LINKER": str(linker)}


def programs(output: Path, scratch: Path) -> None:
    _, folder = unpacked_source(scratch)
    target = run("rustc", "--print", "host-tuple").strip()
    env, options = portable_build(target), ["--release", "--locked", "--target", target]
    # Naming both packages gives the dependencies the features that they have in the wheel.
    packages = ["-p", "overlap-remove", "-p", "overlap-python", "--bin", "overlap-remove"]
    run("cargo", "build", *options, *packages, cwd=folder, env=env)
    if sys.platform == "linux":
        options += ["--compatibility", f"manylinux_{GLIBC.replace('.', '_')}"]
    run("maturin", "build", *options, "--out", scratch / "wheel", cwd=folder, env=env)
    [wheel] = (scratch / "wheel").iterdir()

    contents = scratch / f"{NAME}-{target}"
    shutil.copytree(folder / "docs", contents / "docs")
    for file in [BUILDS / target / "release" / COMMAND, folder / "README.md", *folder.glob("LIC*")]:
        shutil.copy(file, contents)
    archive = pack(contents, "zip" if IS_WINDOWS else "gztar")
    shutil.unpack_archive(archive, scratch / "unpacked")
    try_programs(wheel, scratch / "unpacked" / contents.name / COMMAND, scratch / "trial")
    for file in [wheel, archive]:
        shutil.copy(file, output)


def pack(folder: Path, kind: str) -> Path:
    return Path(shutil.make_archive(str(folder), kind, folder.parent, folder.name))


def try_programs(wheel: Path, command: Path, folder: Path) -> None:
    """Installs the wheel and removes overlaps, with only a new Python environment on the PATH."""
    venv.create(folder / "venv", with_pip=True)
    scripts = folder / "venv" / ("Scripts" if IS_WINDOWS else "bin")
    python, env = scripts / "python", os.environ | {"PATH": str(scripts)}
    run(python, "-m", "pip", "install", "-q", "--only-binary", ":all:", wheel, env=env)
    for font in [ROOT / "testdata" / name for name in FONTS]:
        run(command, "--check", font, env=env, status=1)
        results = []
        for program, name in [(command, "archive"), (scripts / COMMAND, "wheel")]:
            result = folder / name / font.name
            run(program, "-q", font, "-o", result, env=env)
            run(program, "--check", result, env=env)
            files = [result, *sorted(result.rglob("*"))]
            results.append([file.read_bytes() for file in files if file.is_file()])
        if results[0] != results[1]:
            sys.exit(f"error: the wheel and the archive give different results for {font}")
    font, result = ROOT / "testdata" / FONTS[-1], folder / "module.ttf"
    run(python, "-c", USE_THE_MODULE, font, result, cwd=folder, env=env)
    run(command, "--check", result, env=env)


def page(output: Path, scratch: Path) -> None:
    run(ROOT / "tools/build-web", scratch / f"{NAME}-page")
    shutil.copy(pack(scratch / f"{NAME}-page", "zip"), output)


def checksums(output: Path, _scratch: Path) -> None:
    files = sorted(file for file in output.iterdir() if file.name != "SHA256SUMS")
    lines = [f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" for file in files]
    (output / "SHA256SUMS").write_text("".join(lines), "utf-8", newline="\n")


def main() -> None:
    parts = {part.__name__: part for part in [source, programs, page, checksums]}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("part", choices=parts)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tag", default="", help="fail unless it is v and this version, or empty")
    args = parser.parse_args()
    if args.tag not in ("", f"v{VERSION}"):
        parser.error(f"the tag is {args.tag}, but the version in Cargo.toml is {VERSION}")
    args.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        parts[args.part](args.folder, Path(scratch))
    for file in sorted(args.folder.iterdir()):
        print(f"{file.stat().st_size:>12,}  {file}")


if __name__ == "__main__":
    main()
