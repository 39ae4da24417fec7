"""The arguments of `solve` as a question of the library."""
from typing import Any, Hashable, Mapping, Sequence

import numpy as np
import scipy.sparse

from . import _library
from ._arrays import Array, address, doubles, numbers


def choose_target(target: str | None, entry: Hashable, weights: Any, whole: bool) -> str:
    """`whole` says that some other argument needs all of a vector."""
    implied = [name for name, given in (("entry", entry), ("weights", weights))
               if given is not None]
    if target is None:
        target = implied[0] if implied else "vector" if whole else "mean"
    _library.code_of("target", target, _library.TARGETS)
    if target in ("entry", "weights") and target not in implied:
        raise ValueError(f"the target {target!r} needs the argument {target}")
    for name in implied:
        if name != target:
            raise ValueError(f"{name} does not go with the target {target!r}")
    if whole and target not in ("vector", "diagonal"):
        raise ValueError("top and each_entry need the target 'vector' or 'diagonal'")
    return target


class Question:
    """The library's struct, and the arrays that it points to."""

    def __init__(self, nodes: Sequence[Hashable], target: str, u: Any, entry: Hashable,
                 weights: Any, source: Any, factor: complex, log: bool):
        if target in ("diagonal", "trace") and u is not None:
            raise ValueError(f"the {target} is that of exp(tA), and takes no u")
        self.nodes = nodes
        self.struct = _library.Question(
            target=_library.TARGETS.index(target), entry=0 if entry is None else self._row(entry),
            factor=complex(factor).real, factor_imag=complex(factor).imag, logarithm=bool(log))
        self._set_vectors(u, weights, source)

    def set_times(self, time: float | None, times: int | None, at: Any) -> None:
        self.has_times = times is not None or at is not None
        if at is None:
            time = 1.0 if time is None else _real_times(time, "time", 0).item()
            self.struct.update(time=time, times=1 if times is None else times)
            count = min(max(self.struct.times, 1), _library.MAX_TIMES)  # else it will be refused
            self.times = time * (np.arange(1, count + 1) / count)
        elif time is None and times is None:
            self.times = _real_times(at, "at", 1)
            self.struct.update(at=address(self.times), times=len(self.times))
        else:
            raise ValueError("at lists the times themselves: give neither time nor times with it")

    def _set_vectors(self, u: Any, weights: Any, source: Any) -> None:
        given = [self._array(u, "u", 2), self._array(weights, "weights", 1),
                 self._array(source, "source", 2)]
        is_complex = any(array is not None and np.iscomplexobj(array) for array in given)
        self._arrays = [None if array is None else doubles(array.T, is_complex) for array in given]
        u, weights, source = self._arrays
        self.has_columns = u is not None and u.ndim == 2
        self.struct.update(
            u=_library.Vector(values=address(u), constant=1), weights=address(weights),
            columns=len(u) if self.has_columns else 1, is_complex=is_complex,
            source=address(source),
            source_terms=0 if source is None else len(np.atleast_2d(source)))

    def _row(self, node: Hashable) -> int:
        try:
            return self.nodes.index(int(node) if isinstance(node, np.integer) else node)
        except ValueError:
            raise ValueError(f"A has no row or node {node!r}") from None

    def _array(self, given: Any, name: str, most_dimensions: int) -> Array | None:
        n = len(self.nodes)
        if given is None:
            return None
        if scipy.sparse.issparse(given):
            given = given.toarray()
        elif isinstance(given, Mapping):
            given = self._from_mapping(given, name)
        array = numbers(given, name)
        if array.ndim == 0:
            return np.broadcast_to(array, n)
        if len(array) != n or array.ndim > most_dimensions:
            raise ValueError(f"{name} has the shape {array.shape}, but A has {n} rows")
        return array

    def _from_mapping(self, given: Mapping[Hashable, complex], name: str) -> list[complex]:
        if unknown := given.keys() - set(self.nodes):
            raise ValueError(f"A has no row or node {unknown.pop()!r}, which {name} names")
        return [given.get(node, 0) for node in self.nodes]


def _real_times(given: Any, name: str, dimensions: int) -> Array:
    array = numbers(given, name)
    if np.iscomplexobj(array):
        raise TypeError(f"{name} must be real; factor may be complex")
    if array.ndim != dimensions:
        raise ValueError("time is one number, and at is a list of them")
    return array.astype(np.float64)
