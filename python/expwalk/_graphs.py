"""NetworkX's graphs as matrices. NetworkX itself is needed only by those who have a graph."""
import sys
from itertools import chain
from typing import Any, Hashable

import numpy as np
import scipy.sparse

from ._arrays import Array, numbers


def is_graph(given: object) -> bool:
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(given, networkx.Graph)


def adjacency(graph: Any, weight: Hashable) -> tuple[list[Hashable], Any]:
    """The nodes, and the matrix whose a_ij is the weight of the edges from the i-th to the j-th."""
    nodes = [node for node, _ in graph.adjacency()]
    neighbours = [row for _, row in graph.adjacency()]
    row_start = np.cumsum([0, *map(len, neighbours)])
    columns = _columns(neighbours, nodes)
    values = _weights(neighbours, weight, graph.is_multigraph())
    return nodes, scipy.sparse.csr_matrix((values, columns, row_start), (len(nodes), len(nodes)))


def _columns(neighbours: list[Any], nodes: list[Hashable]) -> Array:
    place = {node: i for i, node in enumerate(nodes)}
    return np.fromiter(map(place.__getitem__, chain.from_iterable(neighbours)), np.int32)


def _weights(neighbours: list[Any], weight: Hashable, is_multigraph: bool) -> Array:
    edges = chain.from_iterable(row.values() for row in neighbours)
    if is_multigraph:
        values = [sum(edge.get(weight, 1) for edge in parallel.values()) for parallel in edges]
    else:
        values = [edge.get(weight, 1) for edge in edges]
    array = np.array(values)
    if array.dtype == object:  # such as fractions, or very large integers
        array = array.astype(float)
    return numbers(array, f"the edge attribute {weight!r}")
