"""How pip builds expwalk: a backend after PEP 517, which needs no package from an index.

A wheel holds the modules and the library, which the project's own build makes, without MPI.
"""
import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# All that the library's build reads. Automake wants each folder's local.mk.
SOURCES = """LICENSE README.md pyproject.toml configure.ac Makefile.am m4/expwalk-*.m4
    docs/python.md docs/local.mk experiments/local.mk harness/**/local.mk tests/**/local.mk
    kernels/**/*.[ch] kernels/**/local.mk kernels/expwalk.pc.in python/local.mk python/backend.py
    python/expwalk/*.py python/expwalk/py.typed""".split()
# The program is not built, so pkg-config is not asked for its libraries.
CONFIGURE = """./configure --quiet --disable-dependency-tracking --without-mpi --without-likwid
    --without-benchmark --without-cmocka --without-slepc --without-python
    HARNESS_CFLAGS=-DUNUSED HARNESS_LIBS=-lm""".split()

VERSION = re.findall(r"AC_INIT\(\[expwalk\], \[(.+?)\]", (ROOT / "configure.ac").read_text())[0]
NAME = f"expwalk-{VERSION}"
TAG = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
METADATA = f"""\
Metadata-Version: 2.1
Name: expwalk
Version: {VERSION}
Summary: The action of a matrix exponential, with its error
License: MIT
Requires-Python: >=3.10
Requires-Dist: numpy>=1.24
Requires-Dist: scipy>=1.10
Description-Content-Type: text/markdown

""".encode() + (ROOT / "docs/python.md").read_bytes()
DIST_INFO = {
    f"{NAME}.dist-info/METADATA": METADATA,
    f"{NAME}.dist-info/LICENSE": (ROOT / "LICENSE").read_bytes(),
    f"{NAME}.dist-info/WHEEL": (f"Wheel-Version: 1.0\nGenerator: expwalk\nRoot-Is-Purelib: false\n"
                                f"Tag: {TAG}\n").encode()}


def _sources() -> dict[str, bytes]:
    return {str(path.relative_to(ROOT)): path.read_bytes()
            for pattern in SOURCES for path in sorted(ROOT.glob(pattern))}


def _write(folder: str, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def _build_library() -> bytes:
    """Builds in a copy, which leaves a checkout and its own build as they are."""
    tools = ("autoreconf", "automake", "libtoolize", "pkg-config", "make")
    if missing := [tool for tool in tools if not shutil.which(tool)]:
        raise SystemExit(f"expwalk's build needs {', '.join(missing)}; see docs/python.md")
    with tempfile.TemporaryDirectory() as folder:
        _write(folder, _sources())
        for command in (["autoreconf", "--install"], CONFIGURE,
                        ["make", f"-j{len(os.sched_getaffinity(0))}", "libexpwalk.la"]):
            if subprocess.call(command, cwd=folder, env={"CFLAGS": "-O2", **os.environ}):
                raise SystemExit(f"{command[0]} failed; docs/python.md lists what the build needs")
        return Path(folder, ".libs/libexpwalk.so").read_bytes()


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: object = None) -> str:
    _write(metadata_directory, DIST_INFO)
    return f"{NAME}.dist-info"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    files = {name.removeprefix("python/"): content for name, content in _sources().items()
             if name.startswith("python/expwalk/")}
    files |= {"expwalk/libexpwalk.so": _build_library(), **DIST_INFO}
    record = f"{NAME}.dist-info/RECORD"
    files[record] = "".join([*map(_record_line, files, files.values()), f"{record},,\n"]).encode()
    path = Path(wheel_directory, f"{NAME}-{TAG}.whl")
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    path = Path(sdist_directory, f"{NAME}.tar.gz")
    with tarfile.open(path, "w:gz") as archive:
        for name, content in {**_sources(), "PKG-INFO": METADATA}.items():
            entry = tarfile.TarInfo(f"{NAME}/{name}")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return path.name
