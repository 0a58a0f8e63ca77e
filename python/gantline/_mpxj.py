"""Files that only MPXJ can open, turned into a format that Gantline reads."""

from __future__ import annotations

import importlib
import os
import tempfile
import threading
from typing import Any

from ._errors import InputError, UnsupportedError
from ._files import Path

_COMPOUND_FILE_MARK = b"\xd0\xcf\x11\xe0"
_HEAD_BYTES = 4096
_starting = threading.Lock()


def converted(path: Path) -> tuple[bytes, str] | None:
    """The content and name of a `.mpp` file as Project XML, or of Primavera's XML as XER. `None` for any other."""
    name = os.fsdecode(path)
    target = _target_of(name)
    if target is None:
        return None
    java = _java(name)
    try:
        projects = java.JClass("org.mpxj.reader.UniversalProjectReader")().readAll(name)
        if projects.isEmpty():
            raise InputError(f"{name}: MPXJ finds no project in this file")
        with tempfile.TemporaryDirectory() as folder:
            written = os.path.join(folder, "project")
            if target == "XER":
                writer = java.JClass("org.mpxj.primavera.PrimaveraXERFileWriter")()
                writer.setCharset(java.JClass("java.nio.charset.StandardCharsets").UTF_8)
                writer.write(projects, written)
            else:
                java.JClass("org.mpxj.mspdi.MSPDIWriter")().write(projects.get(0), written)
            with open(written, "rb") as file:
                return file.read(), f"{name} (as {target})".encode(errors="replace").decode()
    except java.JException as error:
        raise InputError(f"{name}: MPXJ cannot read this file: {error.getMessage()}") from None


def _target_of(name: str) -> str | None:
    # A pipe can be read only once. The library's reader reports a file that cannot be opened.
    if not (os.path.isfile(name) and os.access(name, os.R_OK)):
        return None
    with open(name, "rb") as file:
        head = file.read(_HEAD_BYTES)
    # Old workbooks have the same mark.
    if head.startswith(_COMPOUND_FILE_MARK) and name.lower().endswith((".mpp", ".mpt")):
        return "MSPDI"
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return "XER" if text.startswith(b"<") and b"<APIBusinessObjects" in text else None


def _java(name: str) -> Any:
    """The module `jpype`, with a Java machine that has MPXJ. A process can start only one."""
    try:
        java = importlib.import_module("jpype")
        # Importing it puts its libraries on the class path.
        importlib.import_module("mpxj")
    except ImportError:
        raise UnsupportedError(f"{name}: this format needs MPXJ and Java: pip install 'gantline[mpxj]'") from None
    with _starting:
        if not java.isJVMStarted():
            try:
                # Without a logger of its own, MPXJ's library for .mpp files prints a complaint.
                quiet = "-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory"
                java.startJVM(quiet, "-Djava.awt.headless=true", interrupt=False)
            except (OSError, ValueError, RuntimeError) as error:
                raise UnsupportedError(f"{name}: this format needs Java, which did not start: {error}") from None
    return java
