"""Finds the columns of whatever table it is given. Their values are left to the library."""

import os
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from ._core import Error

PATHS = (str, bytes, os.PathLike)
LOCAL_DATE, ZONED_DATE, DURATION = 1, 2, 3
NANOSECONDS = {"ns": 1, "us": 10**3, "ms": 10**6, "s": 10**9}
READ_AS_THEY_ARE = frozenset(np.dtype(code) for code in "?bBhHiIlLqQfdO")


class Described(NamedTuple):
    """An array, with what it does not say of itself."""

    values: npt.NDArray[Any]
    nan_is_missing: bool = False
    validity: npt.NDArray[np.uint8] | None = None
    meaning: int = 0
    tick_nanoseconds: int = 1
    categories: object = None


def described(values: npt.NDArray[Any]) -> Described:
    kind = values.dtype.kind
    if not values.dtype.isnative:
        values = values.astype(values.dtype.newbyteorder("="))
    if kind in "Mm":
        unit, multiple = np.datetime_data(values.dtype)
        if unit not in NANOSECONDS or multiple != 1:
            unit = "ns" if unit in (*NANOSECONDS, "ps", "fs", "as") else "s"
            values = values.astype(f"{kind}8[{unit}]")
        meaning = LOCAL_DATE if kind == "M" else DURATION
        return Described(values, meaning=meaning, tick_nanoseconds=NANOSECONDS[unit])
    if kind in "SU" or values.dtype in READ_AS_THEY_ARE:
        return Described(values)
    if kind == "f":
        # Through the shortest decimals, as a file would have them.
        return Described(values.astype(str).astype(np.float64))
    if kind == "T":
        return Described(values.astype(object))
    raise Error(f"arrays of {values.dtype} are not read; make columns of numbers or text")


def capsules(source: Any) -> object:
    if hasattr(source, "__arrow_c_stream__"):
        return source.__arrow_c_stream__()
    return source.__arrow_c_array__() if hasattr(source, "__arrow_c_array__") else None


def is_from(library: str, source: object) -> bool:
    return any(kind.__module__.partition(".")[0] == library for kind in type(source).__mro__)


def pandas_column(series: Any) -> object:
    dtype, array = series.dtype, getattr(series, "array", series)
    if isinstance(dtype, np.dtype):
        return described(series.to_numpy())._replace(nan_is_missing=True)
    if dtype.name == "category":
        categories = dtype.categories
        values = pandas_column(categories) if categories.dtype.kind != "O" else categories.tolist()
        return Described(array.codes, categories=values)
    if hasattr(dtype, "tz"):
        return described(np.asarray(array.tz_convert(None)))._replace(meaning=ZONED_DATE)
    is_plain = not dtype.name.startswith(("period", "interval"))
    if is_plain and "pyarrow" in sys.modules and hasattr(array, "__arrow_array__"):
        return capsules(array.__arrow_array__())
    return Described(series.to_numpy(dtype=object), nan_is_missing=True)


def column(source: Any) -> object:
    if type(source) is np.ndarray:
        return source if source.dtype in READ_AS_THEY_ARE else described(source)
    if isinstance(source, np.ma.MaskedArray):
        validity = np.packbits(~np.ma.getmaskarray(source), axis=None, bitorder="little")
        return described(source.data)._replace(validity=validity)
    if isinstance(source, Sequence) and not isinstance(source, str | bytes):
        if len(source) == 0 or not isinstance(source[0], list | tuple | np.ndarray):
            return source if type(source) is list else list(source)
        if len(set(map(np.size, source))) > 1:
            raise Error("the traces differ in length; give check_many a list of them")
        return (
            np.array(source, dtype=object) if type(source[0]) is list else column(np.array(source))
        )
    if is_from("pandas", source):
        return pandas_column(source)
    if (arrow := capsules(source)) is not None:
        return arrow
    if hasattr(source, "__array__"):
        return column(np.asarray(source))
    raise Error(f"a column is a list or an array, not {type(source)}")


def pandas_table(frame: Any) -> tuple[list[str], Callable[[int], object]]:
    """The levels of the index follow the columns, by their names. A lone one is also `index`."""
    names = list(map(str, frame.columns))
    width = len(names)
    levels = {str(name): level for level, name in enumerate(frame.index.names) if name is not None}
    levels |= {"index": 0} if frame.index.nlevels == 1 else {}
    names += [name for name in levels if name not in names]

    def column_at(index: int) -> object:
        if index < width:
            return pandas_column(frame.iloc[:, index])
        return pandas_column(frame.index.get_level_values(levels[names[index]]))

    return names, column_at


def table(data: Any) -> object:
    """The names and a function from an index to a column, or else Arrow's capsules."""
    if type(data) is dict or isinstance(data, Mapping):
        keys = list(data)
    elif is_from("pandas", data) and hasattr(data, "columns"):
        return pandas_table(data)
    elif is_from("polars", data) and hasattr(data, "get_column"):
        keys = data.columns
    elif is_from("polars", data) and hasattr(data, "collect"):
        raise Error("this frame is lazy; pass frame.collect()")
    elif isinstance(data, np.ndarray) and data.dtype.names:
        keys = list(data.dtype.names)
    elif (arrow := capsules(data)) is not None:
        return arrow
    else:
        raise Error(
            f"the data is a path, a dict of columns, a frame or an Arrow stream, not {type(data)}"
        )
    return list(map(str, keys)), lambda index: column(data[keys[index]])


def is_several(data: object) -> bool:
    return isinstance(data, list | tuple)


def source(data: Any, merges: bool) -> object:
    """A list of paths, or a table."""
    if type(data) is dict:
        return table(data)
    paths = data if merges and is_several(data) else [data]
    if all(isinstance(path, PATHS) for path in paths):
        return list(map(os.fsencode, paths))
    return table(data)
