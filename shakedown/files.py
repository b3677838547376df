"""Reading text as people save it, and writing files without losing any."""

import codecs
import os
import re
import uuid
from collections.abc import Iterable
from pathlib import Path

from shakedown.errors import InputError

_JAPANESE = re.compile("[\u3041-\u30ff]|[\u3000-\u9fff\uff01-\uff5e]{2}")


def read_bytes(path: Path, limit_mb: int) -> bytes:
    """The file's content, unless it is larger than the limit."""
    try:
        with path.open("rb") as file:
            data = file.read(limit_mb * 2**20 + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > limit_mb * 2**20:
        raise InputError(f"{path} is larger than the limit of {limit_mb} MB")
    return data


def read_text(path: Path, limit_mb: int) -> str:
    """Text in UTF-8, UTF-16, Shift-JIS or Windows-1252, with plain line ends."""
    try:
        text = _decode(read_bytes(path, limit_mb))
    except UnicodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{path} is not text in a known encoding; save it as UTF-8")
    return re.sub("\r+\n|\r", "\n", text.lstrip("\ufeff")).rstrip("\x1a")


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    if data.count(0) > len(data) / 4:
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeError:
        pass
    try:
        # An accented letter and its neighbour can pass for one kanji, but hardly for a word.
        if _JAPANESE.search(text := data.decode("cp932")):
            return text
    except UnicodeError:
        pass
    return data.decode("cp1252")


def write_files(
    folder: Path, contents: dict[str, str | bytes], inputs: Iterable[Path] = ()
) -> list[Path]:
    """Write each file atomically, and none if one would replace an input."""
    paths = [folder / name for name in contents]
    sources = [source for source in inputs if source.exists()]
    for path in paths:
        if path.exists() and any(path.samefile(source) for source in sources):
            raise InputError(f"{path} is an input and would be overwritten; choose another --out")
    make_folder(folder)
    for path, content in zip(paths, contents.values(), strict=True):
        partial = path.with_name(f".{uuid.uuid4().hex}.part")
        try:
            with partial.open("wb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from None
        finally:
            partial.unlink(missing_ok=True)
    return paths


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot use {folder} as the output folder: {error.strerror}") from None
