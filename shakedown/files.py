"""Reading text as people save it, and writing files without losing any."""

import codecs
import os
import re
import shutil
import uuid
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path

from shakedown.errors import InputError

_JAPANESE = re.compile("[\u3041-\u30ff]|[\u3000-\u9fff\uff01-\uff5e]{2}")
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950"]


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
    """Text in Unicode or a Windows code page, with plain line ends."""
    return read_encoded(path, limit_mb)[0]


def read_encoded(path: Path, limit_mb: int) -> tuple[str, str]:
    """The text, and its encoding."""
    data = read_bytes(path, limit_mb)
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{path} is not text in a known encoding; save it as UTF-8")
    return re.sub("\r+\n|\r", "\n", text.lstrip("\ufeff")).rstrip("\x1a"), encoding


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if data.count(0) > len(data) / 4:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    with suppress(UnicodeError):
        data.decode("utf-8")
        return "utf-8"
    with suppress(UnicodeError):
        # An accented letter and its neighbour can pass for one kanji, but hardly for a word.
        if _JAPANESE.search(data.decode("cp932")):
            return "cp932"
    # A few accents among plain letters are too little for a detector to go by.
    if not re.search(rb"[\x80-\xff]{4}", data):
        with suppress(UnicodeError):
            data.decode("cp1252")
            return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def write_files(
    folder: Path,
    contents: dict[str, str | bytes],
    inputs: Iterable[Path] = (),
    sometimes: Iterable[str] = (),
) -> list[Path]:
    """Write all the files or none, and none if one would replace an input.

    `sometimes` names files that the same command writes on other occasions. Where the first of
    `contents` shows that it has run here before, those are stale, and go.
    """
    paths = [folder / name for name in contents]
    sources = [source for source in inputs if source.exists()]

    def is_input(path: Path) -> bool:
        return path.exists() and any(path.samefile(source) for source in sources)

    for path in filter(is_input, paths):
        raise InputError(f"{path} is an input and would be overwritten; choose another --out")
    make_folder(folder)
    stale = [folder / name for name in sometimes if name not in contents and paths[0].exists()]
    stale = [path for path in stale if path.is_file() and not is_input(path)]
    with ExitStack() as litter, ExitStack() as undo:

        def scratch() -> Path:
            name = folder / f".{uuid.uuid4().hex}.part"
            litter.callback(name.unlink, missing_ok=True)
            return name

        try:
            staged = {}
            for path, content in zip(paths, contents.values(), strict=True):
                staged[path] = scratch()
                _write(staged[path], content.encode() if isinstance(content, str) else content)
            for path in (*stale, *paths):
                kept = _copy(path, scratch()) if path.exists() else None
                staged[path].replace(path) if path in staged else path.unlink()
                undo.callback(_restore, kept, path)
        except OSError as error:
            raise InputError(
                f"cannot write {path}: {error.strerror}. Is it open in another program? "
                "No file was changed, so what the folder holds is from an earlier run"
            ) from None
        undo.pop_all()
    return paths


def _write(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _copy(path: Path, copy: Path) -> Path:
    shutil.copy2(path, copy)
    return copy


def _restore(kept: Path | None, path: Path) -> None:
    with suppress(OSError):
        kept.replace(path) if kept else path.unlink()


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot use {folder} as the output folder: {error.strerror}") from None
