"""Each kind of A as an operator of the library."""
import ctypes
import math
from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

from . import _library
from ._arrays import Array, address, doubles, numbers, view
from ._call import Call

MOST_INDEX = 2**31 - 1


@dataclass(frozen=True)
class Stencil:
    """A 7-point stencil on a box of unknowns that is zero outside. No matrix is stored.

    Point (x, y, z) has index x + points[0] * (y + points[1] * z). `centre` is a_ii, and `neighbour`
    is a_ij for both neighbours along each axis.
    """
    points: tuple[int, int, int]
    centre: float
    neighbour: tuple[float, float, float]


@dataclass(frozen=True)
class Operator:
    """What the library needs to make an operator, and the arrays that it will borrow."""
    n: int
    make: Callable[[Any], ctypes.c_void_p]
    description: _library.Struct
    arrays: tuple[Array, ...] = ()

    def open(self, laplacian: bool) -> ctypes.c_void_p:
        handle = self.make(self.description)
        if not laplacian:
            return handle
        try:
            derived: ctypes.c_void_p = _library.operator_laplacian(handle)
            return derived
        finally:
            _library.operator_free(handle)


def as_matrix(given: Any) -> Any:
    """A square sparse matrix, LinearOperator or array."""
    if not scipy.sparse.issparse(given):
        given = aslinearoperator(given) if hasattr(given, "matvec") else numbers(given, "A")
    if len(given.shape) != 2 or given.shape[0] != given.shape[1]:
        raise ValueError(f"expected A to be like a square matrix, but its shape is {given.shape}")
    return given


def operator_of(given: Any, symmetry: str, bounds: tuple[float, float] | None,
                call: Call) -> Operator:
    promise = _library.code_of("symmetry", symmetry, _library.SYMMETRIES)
    matrix = given if isinstance(given, Stencil) else as_matrix(given)
    if isinstance(matrix, LinearOperator):
        if bounds is not None and not promise:
            raise ValueError("bounds need symmetry='hermitian' or 'skew-hermitian'")
        return _product(matrix, promise, bounds, call)
    if promise or bounds is not None:
        raise ValueError("symmetry and bounds are for a LinearOperator; those of a matrix are "
                         "found from its entries")
    return _stencil(matrix) if isinstance(matrix, Stencil) else _stored(matrix)


def _stencil(given: Stencil) -> Operator:
    if len(given.points) != 3 or len(given.neighbour) != 3:
        raise ValueError("a stencil needs points and a neighbour for each of 3 axes")
    points = _indices(np.asarray(given.points)).tolist()
    description = _library.Stencil(points=tuple(points), centre=given.centre,
                                   neighbour=tuple(given.neighbour))
    return Operator(math.prod(points), _library.operator_stencil, description)


def _indices(array: Array) -> Array:
    if array.dtype != np.int32 and array.size and max(array.max(), -array.min()) > MOST_INDEX:
        raise ValueError("A has an index or a count of entries beyond the limit, 2^31 - 1")
    return np.require(array, np.int32, ["C", "A"])


def _compressed_rows(matrix: Any) -> tuple[Array, Array, Array]:
    if scipy.sparse.issparse(matrix):
        rows = matrix.tocsr()
        return rows.indptr, rows.indices, rows.data
    stored = matrix != 0
    columns = np.broadcast_to(np.arange(len(matrix), dtype=np.int32), matrix.shape)
    return np.append(0, stored.sum(axis=1).cumsum()), columns[stored], matrix[stored]


def _stored(matrix: Any) -> Operator:
    n, is_complex = matrix.shape[0], matrix.dtype.kind == "c"
    row_start, columns, values = _compressed_rows(matrix)
    if len(row_start) != n + 1 or row_start[-1] > min(len(columns), len(values)):
        raise ValueError("A's indptr does not fit its shape, indices and data")
    arrays = row_start, columns, values = (_indices(row_start), _indices(columns),
                                           doubles(values, is_complex))
    description = _library.Sparse(n=n, row_start=address(row_start), columns=address(columns),
                                  values=address(values))
    make = _library.operator_complex if is_complex else _library.operator_sparse
    return Operator(n, make, description, arrays)


def _takes_blocks(matrix: Any) -> bool:
    """Whether it has its own matmat. SciPy's default gives matvec arrays of shape (n, 1), on which
    one that was written for vectors, with an FFT or a broadcast, goes wrong."""
    parts = [part for part in getattr(matrix, "args", ()) if isinstance(part, LinearOperator)]
    return (type(matrix)._matmat is not LinearOperator._matmat
            and getattr(matrix, "_CustomLinearOperator__matmat_impl", True) is not None
            and all(map(_takes_blocks, parts)))


def _multiply(matrix: Any, x: Array) -> Array:
    """AX, from copies: the user's code may change or keep what it is given."""
    if x.shape[1] == 1:
        return np.asarray(matrix.matvec(x[:, 0].copy()))[:, np.newaxis]
    if _takes_blocks(matrix):
        return np.asarray(matrix.matmat(x.copy()))
    return np.column_stack([matrix.matvec(column.copy()) for column in x.T])


def _product(matrix: Any, symmetry: int, bounds: tuple[float, float] | None,
             call: Call) -> Operator:
    n, is_complex = matrix.shape[0], np.dtype(matrix.dtype).kind == "c"

    def apply(shape: tuple[int, int], x: int, y: int) -> None:
        product = _multiply(matrix, view(x, shape, is_complex))
        if product.shape != shape:
            raise ValueError(f"A's product has the shape {product.shape}, not {shape}")
        if np.iscomplexobj(product) and not is_complex:
            raise TypeError(f"A's product is complex, but its dtype is {matrix.dtype}")
        view(y, shape, is_complex)[...] = product

    def relay(context: None, columns: int, x: int, y: int) -> bool:
        return not call.relay(lambda: apply((n, columns), x, y))

    least, most = (0, 0) if bounds is None else bounds
    description = _library.Product(n=n, apply=_library.Apply(relay), is_complex=is_complex,
                                   symmetry=symmetry, bounded=bounds is not None, least=least,
                                   most=most)
    return Operator(n, _library.operator_product, description)
