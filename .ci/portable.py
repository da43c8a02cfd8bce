#!/usr/bin/env python3
"""Builds a zip of PANDEM for Windows that needs no install. See docs/windows.md."""

import argparse
import html
import posixpath
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib.metadata import PathDistribution
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import BadZipFile, ZipFile
from zipfile import Path as ZipPath

from markdown_it import MarkdownIt
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

PROJECT = Path(__file__).resolve().parent.parent
SHIPPED = PROJECT / ".ci" / "portable_files"
# By the machine field of a Windows executable: the wheels' tag, and platform.machine().
MACHINES = {0x8664: ("win_amd64", "AMD64"), 0xAA64: ("win_arm64", "ARM64"), 0x14C: ("win32", "x86")}
PAGE = """<!doctype html>
<html lang="{language}"><meta charset="utf-8"><title>{title}</title>
<style>
body {{ font: 1rem/1.5 sans-serif; max-width: 52rem; margin: 2rem auto; padding: 0 1rem }}
table {{ border-collapse: collapse }} td, th {{ border: 1px solid #bbb; padding: .2rem .5rem }}
pre {{ background: #f3f3f3; padding: .6rem; overflow-x: auto }} img {{ max-width: 100% }}
</style>
{body}</html>
"""


class BuildError(Exception):
    pass


@dataclass(frozen=True)
class Target:
    minor: int
    platform: str
    machine: str
    bytecode_magic: bytes

    @property
    def version(self) -> str:
        return f"3.{self.minor}"

    def needs(self, requirement: Requirement, extras: Iterable[str]) -> bool:
        markers = {
            "os_name": "nt",
            "sys_platform": "win32",
            "platform_system": "Windows",
            "platform_release": "10",
            "platform_machine": self.machine,
            "platform_python_implementation": "CPython",
            "implementation_name": "cpython",
            "implementation_version": f"{self.version}.0",
            "python_full_version": f"{self.version}.0",
            "python_version": self.version,
        }
        marker = requirement.marker
        return not marker or any(marker.evaluate(markers | {"extra": e}) for e in ("", *extras))


def target_of(embeddable: Path) -> Target:
    try:
        with ZipFile(embeddable) as archive:
            names = "\n".join(archive.namelist())
            [minor] = re.findall(r"^python3(\d+)\._pth$", names, re.M)
            program = archive.read("python.exe")
            with ZipFile(BytesIO(archive.read(f"python3{minor}.zip"))) as library:
                magic = library.read("encodings/__init__.pyc")[:4]
    except (BadZipFile, KeyError, ValueError):
        raise BuildError(f"{embeddable} is not python.org's Windows embeddable package") from None
    if int(minor) < 11:
        raise BuildError(f"{embeddable} holds Python 3.{minor}; 3.11 or later is needed")
    header = int.from_bytes(program[0x3C:0x40], "little")
    machine = int.from_bytes(program[header + 4 : header + 6], "little")
    if machine not in MACHINES:
        raise BuildError(f"{embeddable} is for an unknown processor ({machine:#x})")
    return Target(int(minor), *MACHINES[machine], magic)


def run(*command: str | Path) -> None:
    if subprocess.run(command, cwd=PROJECT).returncode:
        raise BuildError(f"this failed: {' '.join(map(str, command))}")


def compiler_for(target: Target, candidates: Sequence[str | Path]) -> str | Path:
    """Bytecode is the same on every system, but differs between versions of Python."""
    question = "import importlib.util as u; print(u.MAGIC_NUMBER.hex())"
    for python in candidates:
        try:
            answer = subprocess.run([python, "-c", question], capture_output=True, cwd=PROJECT)
        except OSError:
            continue
        if answer.stdout.strip() == target.bytecode_magic.hex().encode():
            return python
    raise BuildError(f"the bytecode needs a Python {target.version}; name one with --python")


def pip(action: str, target: Target, *arguments: str | Path) -> None:
    platform = ["--platform", target.platform, "--python-version", target.version]
    run(sys.executable, "-m", "pip", action, "-q", "--only-binary=:all:", *platform, *arguments)


def requirements_of(wheel: Path) -> list[Requirement]:
    with ZipFile(wheel) as archive:
        [info] = [item for item in ZipPath(archive).iterdir() if item.name.endswith(".dist-info")]
        return [Requirement(line) for line in PathDistribution(info).requires or []]


def wheels_for(target: Target, project: Path, extra: Sequence[str], work: Path) -> list[Path]:
    """pip reads markers for this machine: add what Windows lacks, and drop what it does not use."""
    roots = [f"{parse_wheel_filename(project.name)[0]}[graficos]", *extra]
    asked = [f"{project}[graficos]", *extra]
    while True:
        folder = work / f"wheels{len(asked)}"
        pip("download", target, "--dest", folder, *asked)
        found = {parse_wheel_filename(path.name)[0]: path for path in folder.glob("*.whl")}
        waiting = [need for need in map(Requirement, roots) if target.needs(need, ())]
        seen: set[Requirement] = set()
        used, missing = set(), set()
        while waiting:
            need = waiting.pop()
            if need in seen:
                continue
            seen.add(need)
            wheel = found.get(canonicalize_name(need.name))
            if wheel and need.specifier.contains(parse_wheel_filename(wheel.name)[1], True):
                used.add(wheel)
                waiting += [r for r in requirements_of(wheel) if target.needs(r, need.extras)]
            else:
                missing.add(str(need).partition(";")[0])
        if not missing:
            return sorted(used)
        if missing <= set(asked):
            raise BuildError(f"pip did not bring {', '.join(sorted(missing))}")
        asked += sorted(missing - set(asked))


def install(target: Target, wheels: Sequence[Path], library: Path, compiler: str | Path) -> None:
    pip("install", target, "--no-deps", "--no-index", "--no-compile", "--target", library, *wheels)
    for folder in [library / "bin", library / "Scripts", *library.rglob("tests")]:
        shutil.rmtree(folder, ignore_errors=True)
    for record in library.glob("*.dist-info/direct_url.json"):  # names this machine's folders
        record.unlink()
    # Unzipping changes the files' times, which would make ordinary bytecode look stale.
    unchecked = ["--invalidation-mode", "unchecked-hash"]
    run(compiler, "-I", "-m", "compileall", "-q", *unchecked, "-s", library, library)


def place_of(source: str) -> str:
    """Where a file of the project's docs goes in the folder."""
    moved = {"docs/guia.md": "GUIA.html", "README.md": "docs/README.html"}
    return moved.get(source, re.sub(r"\.md$", ".html", source))


def web_page(source: str, text: str) -> str:
    def link(match: re.Match[str]) -> str:
        linked = posixpath.normpath(posixpath.join(posixpath.dirname(source), match[2]))
        here = posixpath.dirname(place_of(source)) or "."
        return f'{match[1]}="{posixpath.relpath(place_of(linked), here)}'

    def heading(match: re.Match[str]) -> str:
        words = re.sub(r"<.*?>|&\w+;|[^\w -]", "", match[2]).lower()
        return f'<{match[1]} id="{words.replace(" ", "-")}">{match[2]}</{match[1]}>'

    body = MarkdownIt().enable("table").render(text)
    body = re.sub(r'(href|src)="([^":#]+)(?=["#])', link, body)
    body = re.sub(r"<(h\d)>(.*?)</\1>", heading, body)
    title = html.escape(text.partition("\n")[0].lstrip("# "))
    is_spanish = source.startswith(("docs/guia", "docs/taller"))
    return PAGE.format(language="es" if is_spanish else "en", title=title, body=body)


def add_documents(folder: Path) -> None:
    shutil.copytree(PROJECT / "docs", folder / "docs", ignore=shutil.ignore_patterns("*.md"))
    for path in [PROJECT / "README.md", *(PROJECT / "docs").rglob("*.md")]:
        source = path.relative_to(PROJECT).as_posix()
        (folder / place_of(source)).write_text(web_page(source, path.read_text("utf-8")), "utf-8")
    for name, encoding in ("PANDEM.cmd", "ascii"), ("LEEME.txt", "utf-8-sig"):
        (folder / name).write_text((SHIPPED / name).read_text("utf-8"), encoding, newline="\r\n")
    run(sys.executable, "-m", "pandem", "ejemplos", folder / "ejemplos")


def build(options: argparse.Namespace, work: Path) -> Path:
    target = target_of(options.embeddable)
    folder = work / "PANDEM"
    program = folder / "programa"
    shutil.unpack_archive(options.embeddable, program, "zip")
    usual: list[str | Path] = [sys.executable, f"python{target.version}", program / "python.exe"]
    compiler = compiler_for(target, [options.python] if options.python else usual)
    if not options.wheel:
        run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", work, PROJECT)
    wheel = (options.wheel or next(work.glob("*.whl"))).resolve()
    install(target, wheels_for(target, wheel, options.require, work), program / "lib", compiler)
    # With this file, and no "import site" in it, Python looks nowhere else for modules.
    stem = f"python3{target.minor}"
    (program / f"{stem}._pth").write_text(f"{stem}.zip\n.\nlib\n", "ascii", newline="\r\n")
    shutil.copy(SHIPPED / "start.py", program)
    add_documents(folder)
    name = f"PANDEM-{parse_wheel_filename(wheel.name)[1]}-{target.platform}"
    return Path(shutil.make_archive(str(options.output.resolve() / name), "zip", work, folder.name))


def main(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("embeddable", type=Path, help="python.org's Windows embeddable package, 3.11 or later")
    add("--output", type=Path, default=PROJECT / "dist", help="the folder for the zip (dist)")
    add("--require", action="append", default=[], help="one more requirement, as numpy==1.26.4")
    add("--python", help="a Python of the package's version, to compile the bytecode")
    add("--wheel", type=Path, help="PANDEM's wheel, instead of building it from this checkout")
    options = parser.parse_args(argv)
    try:
        with TemporaryDirectory() as work:
            result = build(options, Path(work))
    except (BuildError, OSError) as error:
        print(f"portable.py: {error}", file=sys.stderr)
        return 1
    print(f"{result} ({result.stat().st_size / 1e6:.0f} MB)")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
