"""What may be passed. Frames and arrays are known by their methods, so that no other package is needed."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

Name: TypeAlias = str | int
FilePath: TypeAlias = str | os.PathLike[str]


class OpenFile(Protocol):
    def read(self) -> str | bytes: ...


class Array(Protocol):
    """A NumPy array, or a pandas frame, series or index."""

    def __array__(self) -> Any: ...


class Certified(Protocol):
    """A result with a certificate."""

    @property
    def interviews(self) -> Sequence[tuple[str, str]]: ...
    @property
    def matching(self) -> Sequence[tuple[str, str]] | None: ...


FileLike: TypeAlias = FilePath | bytes | bytearray | OpenFile
"""A path, a file's content, or an open file."""

Sheet: TypeAlias = FileLike | Array | Mapping[Any, Any] | Sequence[Any]
"""A file, a frame, a matrix, or anything in the shape of the JSON."""

Pairs: TypeAlias = Iterable[Sequence[Name]] | Array

CertificateLike: TypeAlias = Certified | Pairs | FileLike | Mapping[str, Any]

Columns: TypeAlias = Mapping[str, Name | Sequence[Name]] | Sequence[str]
"""What columns hold: `{"applicants.choices": "C:F"}`, or `["applicants.choices=C:F"]`."""
