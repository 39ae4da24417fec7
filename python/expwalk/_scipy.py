"""SciPy's expm_multiply."""
from functools import partial
from typing import Any, Callable

import numpy as np
import scipy.sparse

from ._arrays import Array, numbers
from ._library import MAX_TIMES
from ._operators import as_matrix
from ._result import ConvergenceError, Result
from ._solve import solve

# At full precision this only judges the error bound, which takes rounding at its worst.
JUDGING_RTOL = 1e-8
DENSE_ENTRIES = 2**22  # so much of a sparse B is dense at a time


def expm_multiply(A: Any, B: Any, start: float | None = None, stop: float | None = None,
                  num: int | None = None, endpoint: bool | None = None,
                  traceA: complex | None = None, *, rtol: float | None = None,
                  threads: int | None = None) -> Any:
    """exp(A) B; or exp(tA) B for each t of numpy.linspace(start, stop, num, endpoint).

    The arguments, shapes and dtypes are those of scipy.sparse.linalg.expm_multiply. traceA is not
    needed, nor is a LinearOperator's adjoint.

    Without rtol the series are cut at double precision, and the error bound of each column must
    then be below 1e-8 of its norm. Where no kernel can reach that, as when x decays into the
    rounding of B, 1e-8 of the column's largest entry in B will do. Else it raises ConvergenceError.
    """
    A = as_matrix(A)
    B = B if scipy.sparse.issparse(B) or isinstance(B, np.matrix) else numbers(B, "B")
    if B.ndim not in (1, 2):
        raise ValueError("expected B to be like a matrix or a vector")
    if A.shape[1] != B.shape[0]:
        raise ValueError(f"shapes of matrices A {A.shape} and B {B.shape} are incompatible")
    act = partial(_act, A.tocsr() if scipy.sparse.issparse(A) else A, rtol=rtol, threads=threads)
    if not all(argument is None for argument in (start, stop, num, endpoint)):
        times = _grid(start, stop, num, endpoint)
        return act(B, times, np.result_type(A.dtype, B.dtype, float))
    dtype = np.result_type(A.dtype if np.issubdtype(A.dtype, np.inexact) else float, B.dtype)
    if scipy.sparse.issparse(B):
        return _sparse_like(B, lambda block: act(block, np.ones(1), dtype)[0])
    x = act(B, np.ones(1), dtype)[0]
    return np.asmatrix(x) if isinstance(B, np.matrix) else x


def _grid(start: float | None, stop: float | None, num: int | None, endpoint: bool | None) -> Array:
    if start is None or stop is None:
        raise TypeError("a grid of times needs both start and stop")
    times = np.linspace(start, stop, 50 if num is None else num, endpoint is None or endpoint)
    if len(times) < 2:
        raise ValueError("at least two time points are required")
    return times


def _sparse_like(B: Any, act: Callable[[Any], Any]) -> Any:
    columns, width = B.tocsc(), max(DENSE_ENTRIES // max(B.shape[0], 1), 1)
    blocks = [scipy.sparse.csc_matrix(act(columns[:, first:first + width]))
              for first in range(0, max(B.shape[1], 1), width)]
    kind = type(B if B.format in ("csc", "bsr") else B.tocsr())
    return kind(scipy.sparse.hstack(blocks))


def _act(A: Any, B: Any, times: Array, dtype: Any, rtol: float | None,
         threads: int | None) -> Array:
    """exp(tA) B for each of the times."""
    B = B.toarray() if scipy.sparse.issparse(B) else np.asarray(B)
    if B.size == 0:
        return np.empty(times.shape + B.shape, dtype)
    parts: list[Any] = [_converged(A, B, times[first:first + MAX_TIMES], rtol, threads).vector
                        for first in range(0, len(times), MAX_TIMES)]
    with np.errstate(over="raise", under="ignore"):
        try:
            return np.ascontiguousarray(parts[0] if len(parts) == 1 else np.concatenate(parts),
                                        dtype)
        except FloatingPointError:
            raise OverflowError(f"overflow: the answer is beyond {dtype}") from None


def _converged(A: Any, B: Array, times: Array, rtol: float | None, threads: int | None) -> Result:
    """An answer within the tolerance of its own norm if there is one, and else of B's entries."""
    tolerance = JUDGING_RTOL if rtol is None else rtol
    ask = partial(solve, A, B, target="vector", at=times, rtol=tolerance, threads=threads)
    floors = min(tolerance, JUDGING_RTOL) * _largest(B)
    first = ask(eps=floors.max(), deterministic=True, full_precision=rtol is None)
    if _is_within(first, tolerance * first.value):
        return first
    second = ask(eps=np.finfo(float).tiny, full_precision=True)
    if second.status == "converged":
        return second
    if _is_within(first, np.maximum(tolerance * first.value, floors)):
        return first
    raise ConvergenceError(second)


def _is_within(result: Result, tolerances: Any) -> bool:
    return result.status == "converged" and bool(np.all(result.error <= tolerances))


def _largest(B: Array) -> Any:
    return np.abs(B, dtype=None if np.iscomplexobj(B) else float).max(axis=0)
