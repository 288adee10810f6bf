"""A result of batches, on its way to an Arrow library."""

import weakref
from collections import deque

from ._abi import Array, Get, GetError, Release, Schema, Stream, library
from ._capsules import lend, release_schema

_streaming: dict[int, "Column"] = {}
# Exported schemas point into these.
_formats: dict[bytes, bytes] = {}


def _on_release_stream(address: int) -> None:
    stream = Stream.from_address(address)
    del _streaming[stream.key]
    stream.release = Release()


def _on_get_schema(stream: int, out: int) -> int:
    _streaming[Stream.from_address(stream).key]._schema().move_to(out)
    return 0


def _on_get_next(stream: int, out: int) -> int:
    chunks = _streaming[Stream.from_address(stream).key]._chunks
    (chunks.popleft() if chunks else Array()).move_to(out)
    return 0


_release_stream = Release(_on_release_stream)
_get_schema, _get_next = Get(_on_get_schema), Get(_on_get_next)
_no_error = GetError(lambda stream: None)


def _free_chunks(chunks: deque[Array]) -> None:
    for chunk in chunks:
        chunk.free()


class Column:
    """A result, with a chunk for each batch of the table. Hand it, once, to an Arrow library:
    `pyarrow.chunked_array(column)`, `polars.Series(column)`, or for one chunk `pyarrow.array`.
    """

    def __init__(self) -> None:
        self._format = b""
        self._chunks: deque[Array] = deque()
        self._is_handed_over = False
        weakref.finalize(self, _free_chunks, self._chunks)

    def _add(self, kind: Schema, chunk: Array) -> None:
        """Takes over both. Once a chunk of texts is large, all must be."""
        format = kind.format
        kind.free()
        self._chunks.append(chunk)
        if {format, self._format} == {b"u", b"U"}:
            narrow = [chunk] if format == b"u" else self._chunks
            if any(library().uro_widen_texts(None, each) for each in narrow):
                raise MemoryError
            format = b"U"
        self._format = format

    def _schema(self) -> Schema:
        nullable = 2
        format = _formats.setdefault(self._format, self._format)
        return Schema(format, b"", flags=nullable, release=release_schema)

    def _hand_over(self) -> None:
        if self._is_handed_over:
            raise ValueError("this column has been handed over; use the array that was made of it")
        self._is_handed_over = True

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        self._hand_over()
        _streaming[id(self)] = self
        return lend(Stream(_get_schema, _get_next, _no_error, _release_stream, id(self)))


class WholeColumn(Column):
    """Consumers prefer an array to a stream, so only a column of one chunk may offer it."""

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        self._hand_over()
        return lend(self._schema()), lend(self._chunks.pop())
