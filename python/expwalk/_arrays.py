"""Between NumPy's arrays and the library's."""
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def numbers(given: Any, name: str) -> Array:
    array = np.asarray(given)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} must hold numbers, not {array.dtype}")
    return array


def doubles(array: Array, is_complex: bool) -> Array:
    """The array itself if the library can read it, and else a copy."""
    return np.require(array, np.complex128 if is_complex else np.float64, ["C", "A"])


def address(array: Array | None) -> int | None:
    return None if array is None else array.ctypes.data


class _Memory:
    def __init__(self, start: int, shape: tuple[int, ...], is_complex: bool, owner: object):
        self.owner = owner
        self.__array_interface__ = {
            "version": 3, "data": (start, False), "shape": shape,
            "typestr": np.dtype(np.complex128 if is_complex else np.float64).str}


def view(start: int, shape: tuple[int, ...], is_complex: bool = False,
         owner: object = None) -> Array:
    """The library's memory as an array, which keeps `owner` alive."""
    return np.asarray(_Memory(start, shape, is_complex, owner))
