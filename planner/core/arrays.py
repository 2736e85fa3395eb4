"""Names for the array types. Kernels take their compiled signatures from these annotations."""

from typing import Annotated, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = Annotated[NDArray[np.int32], "int32"]
Longs = Annotated[NDArray[np.int64], "int64"]
Floats = Annotated[NDArray[np.float64], "float64"]
Mask = Annotated[NDArray[np.bool_], "boolean"]

IntBuffer = Annotated[NDArray[np.int32], "int32", "writable"]
LongBuffer = Annotated[NDArray[np.int64], "int64", "writable"]
FloatBuffer = Annotated[NDArray[np.float64], "float64", "writable"]
MaskBuffer = Annotated[NDArray[np.bool_], "boolean", "writable"]

# One cell that another thread sets to end a kernel early.
Halt = MaskBuffer

Column = NDArray[Any]
TEXT = np.dtypes.StringDType()


def ints(values: ArrayLike) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int32)


def where(mask: Mask) -> Ints:
    return ints(np.flatnonzero(mask))


def mask_of(size: int, rows: ArrayLike) -> Mask:
    mask = np.zeros(size, dtype=np.bool_)
    mask[ints(rows)] = True
    return mask


def objects(values: list[Any]) -> Column:
    """A flat array of the values, even where they are sequences themselves."""
    return np.fromiter(values, dtype=object, count=len(values))


def never_halt() -> Halt:
    return np.zeros(1, dtype=np.bool_)
