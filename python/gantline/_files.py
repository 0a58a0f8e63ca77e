"""The content of a file that is given by its path or already open."""

from __future__ import annotations

import os
from typing import Protocol, TypeAlias

from ._errors import FileError, MissingFileError, RequestError

Path: TypeAlias = str | os.PathLike[str]


class Readable(Protocol):
    """An open file, of text or of bytes."""

    def read(self) -> str | bytes: ...


def content_of(source: Path | Readable) -> tuple[bytes, str]:
    """The bytes, and a name for messages."""
    if isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                return content_of(file)
        except OSError as error:
            kind = MissingFileError if isinstance(error, FileNotFoundError) else FileError
            raise kind(f"{os.fspath(source)}: {error.strerror}") from None
    if not hasattr(source, "read"):
        raise RequestError(f"expected a path or an open file, not {type(source).__name__}")
    content, name = source.read(), str(getattr(source, "name", "the input"))
    return (content.encode() if isinstance(content, str) else bytes(content)), name.encode(errors="replace").decode()
