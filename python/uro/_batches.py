"""Reads any Arrow table batch by batch, without copying a column."""

import ctypes
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack
from ctypes import POINTER, addressof, c_void_p
from typing import Any

from ._abi import Array, Arrow, Schema, Stream
from ._capsules import release_array, take
from ._names import bound_names


def fields(schema: Schema) -> list[Schema]:
    return [schema.children[place].contents for place in range(schema.n_children)]


def titles(schema: Schema) -> list[str]:
    return [(field.name or b"").decode(errors="replace") for field in fields(schema)]


def renamed(schema: Schema, inputs: Collection[str], bound: Mapping[str, str]) -> Schema:
    """A view of `schema`, in which a column such as `Unit Price` has the name of its input."""
    old = titles(schema)
    if set(old).issuperset(inputs) and all(name == title for name, title in bound.items()):
        return schema
    children = [Schema.from_buffer_copy(field) for field in fields(schema)]
    for child, name in zip(children, bound_names(old, bound), strict=True):
        child.name = name.encode()
    view = Schema.from_buffer_copy(schema)
    view.children = (POINTER(Schema) * len(children))(*map(ctypes.pointer, children))
    return view


def without_rows(schema: Schema) -> Array:
    children = [without_rows(field) for field in fields(schema)]
    return Array(
        n_buffers=1 if children else 3 if schema.format in (b"u", b"U", b"vu") else 2,
        buffers=(c_void_p * 3)(),
        n_children=len(children),
        children=(POINTER(Array) * len(children))(*map(ctypes.pointer, children)),
        dictionary=ctypes.pointer(without_rows(schema.dictionary[0]))
        if schema.dictionary
        else None,
        release=release_array,
    )


def _read(stream: Stream, get: Any, into: Arrow) -> bool:
    """False at the end of the stream."""
    if code := get(addressof(stream), addressof(into)):
        reason = stream.get_last_error(addressof(stream)) or b"the Arrow stream failed"
        raise OSError(code, reason.decode(errors="replace"))
    return bool(into.release)


def _read_stream(stream: Stream, schema: Schema, cleanup: ExitStack) -> Iterator[Array]:
    batch = Array()
    cleanup.callback(batch.free)
    if not _read(stream, stream.get_next, batch):
        yield without_rows(schema)
    while batch.release:
        yield batch
        batch.free()
        _read(stream, stream.get_next, batch)


def open_table(table: Any, cleanup: ExitStack) -> tuple[Schema, Iterator[Array]]:
    """There is at least one batch, as even a result without rows has a type."""
    if hasattr(table, "__arrow_c_array__"):
        capsules = table.__arrow_c_array__()
        return take(capsules[0], Schema, cleanup), iter([take(capsules[1], Array, cleanup)])
    if not hasattr(table, "__arrow_c_stream__"):
        raise TypeError(f"a {type(table).__name__} offers no Arrow array or stream")
    stream, schema = take(table.__arrow_c_stream__(), Stream, cleanup), Schema()
    cleanup.callback(schema.free)
    _read(stream, stream.get_schema, schema)
    return schema, _read_stream(stream, schema, cleanup)
