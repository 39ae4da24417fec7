"""What a solve gives back."""
import dataclasses
import weakref
from dataclasses import dataclass, field
from typing import Any, Hashable, Literal, Sequence, cast

import numpy as np

from . import _library
from ._arrays import Array, address, doubles, view

Status = Literal["converged", "budget", "unreliable"]


@dataclass(frozen=True)
class Progress:
    """A solve so far. `seconds_left` is negative and `error` infinite while they are unknown."""
    kernel: str
    seconds: float
    seconds_left: float
    value: float
    error: float


@dataclass(frozen=True)
class Level:
    """The moments of P_l, a sampled path's score with 2^l steps, at the last time."""
    l: int  # noqa: E741; -1 for the unbiased kernel
    samples: int
    difference: bool  # whether the next three describe P_l - P_{l-1} or P_l
    mean: float
    variance: float
    kurtosis: float
    mean_fine: float
    variance_fine: float
    cost: float
    seconds: float


@dataclass(frozen=True, eq=False)
class Result:
    """An answer. Read `status` first.

    `value` and `error` are numbers, or arrays of shape (times, columns), and `vector` has the shape
    (times, n, columns). The axis of times is there if `times` or `at` was given, and that of
    columns if u has two dimensions.
    """
    value: Any
    error: Any
    status: Status
    message: str
    kernel: str
    choice: str
    method: str
    levels: tuple[Level, ...]
    times: Array
    vector: Array | None
    top: list[tuple[Hashable, float]]
    nodes: Sequence[Hashable] = field(repr=False)  # a graph's, or a matrix's range(n)
    products: int
    cycles: int
    threads: int
    setup_seconds: float
    solve_seconds: float
    _node_axis: int = field(repr=False)

    def by_node(self) -> dict[Hashable, Any]:
        """Each node's part of `vector`: a number, or an array over the times and columns."""
        if self.vector is None:
            raise ValueError("by_node needs the target 'vector' or 'diagonal'")
        rows = np.moveaxis(self.vector, self._node_axis, 0)
        return dict(zip(self.nodes, rows.tolist() if rows.ndim == 1 else rows))


class ConvergenceError(RuntimeError):
    """The tolerance was not met. `result` holds the best answer, with its error."""

    def __init__(self, result: Result):
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"{self.result.status}: {self.result.message}"


def members(kind: Any, struct: _library.Struct) -> dict[str, Any]:
    """The members of a C struct that a dataclass has too, where it takes them as they are."""
    return {each.name: each.type(value.decode(errors="replace") if each.type is str else value)
            for each in dataclasses.fields(kind) if each.type in (str, int, float, bool)
            if (value := getattr(struct, each.name, None)) is not None}


class Answer:
    """The library's result. It is freed with the last array that looks into it."""

    def __init__(self, pointer: Any):
        self.struct = pointer.contents
        weakref.finalize(self, _library.result_free, pointer).atexit = False

    def read(self, nodes: Sequence[Hashable], times: Array, has_times: bool, has_columns: bool,
             is_norm: bool, top: int) -> Result:
        c = self.struct
        shape = c.times, c.columns
        values, errors = view(c.values, shape).copy(), view(c.errors, shape).copy()
        if c.is_complex and not is_norm:
            values = values + 1j * view(c.values_imag, shape)
        vectors = view(c.vector, (*shape, len(nodes)), c.is_complex, self) if c.vector else None

        def as_asked(array: Array) -> Any:
            part = array[slice(None) if has_times else 0, ..., slice(None) if has_columns else 0]
            return part if part.ndim else part.item()

        levels = (_library.result_level(c, i).contents for i in range(c.level_count))
        return Result(
            value=as_asked(values), error=as_asked(errors), times=times, nodes=nodes,
            status=cast(Status, _library.STATUSES[c.status]), _node_axis=int(has_times),
            levels=tuple(Level(**members(Level, level)) for level in levels),
            vector=None if vectors is None else as_asked(vectors.swapaxes(1, 2)),
            top=[] if vectors is None or not top else _rank(vectors[-1, 0], nodes, top),
            **members(Result, c))


def _rank(vector: Array, nodes: Sequence[Hashable], count: int) -> list[tuple[Hashable, float]]:
    scores = doubles(abs(vector) if np.iscomplexobj(vector) else vector, False)
    rows = np.empty(min(count, len(scores)), np.int32)
    found = _library.top(address(scores), len(scores), len(rows), address(rows))
    return [(nodes[i], float(scores[i])) for i in rows[:found]]
