"""NetworkX's subgraph_centrality."""
from typing import Any, Hashable

from ._graphs import adjacency, is_graph
from ._result import ConvergenceError
from ._solve import solve

DEFAULT_RTOL = 1e-10


def subgraph_centrality(G: Any, *, rtol: float | None = None,
                        threads: int | None = None) -> dict[Hashable, float]:
    """The diagonal of exp(A) by node, each entry within rtol; the default is 1e-10.

    As in NetworkX, G is undirected and simple but may have loops, and a_ij is 1 for an edge of any
    weight but 0. Raises ConvergenceError if the tolerance is missed, and OverflowError where
    NetworkX returns inf; solve(G, target="diagonal", edge_weight=None, log=True) then answers.
    """
    if not is_graph(G):
        raise TypeError("G must be a NetworkX graph; for a matrix, use solve(A, target='diagonal')")
    if G.is_directed() or G.is_multigraph():
        import networkx
        kind = "directed" if G.is_directed() else "multigraph"
        raise networkx.NetworkXNotImplemented(f"not implemented for {kind} type")
    nodes, matrix = adjacency(G, "weight")
    if not nodes:
        return {}
    result = solve(matrix != 0, target="diagonal", rtol=DEFAULT_RTOL if rtol is None else rtol,
                   threads=threads, deterministic=True)
    if result.status != "converged":
        raise ConvergenceError(result)
    assert result.vector is not None
    return dict(zip(nodes, result.vector.tolist()))
