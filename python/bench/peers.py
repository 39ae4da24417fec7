"""`make bench-python`: the package against SciPy and NetworkX, on one thread.

Each call starts from SciPy's or NetworkX's own objects, so that conversion is included. The two
sides take turns, and each one's best time counts. The exit status is 1 if any answers differ.
"""
import argparse
import multiprocessing
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

import networkx as nx
import numpy as np
import scipy.io
import scipy.sparse
from scipy.sparse.linalg import expm_multiply

import expwalk

SMALL_WORLD = "smallworld:n=1e6"


def exported(program: str, problem: str) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([program, "export", problem, f"{folder}/a.mtx"], check=True,
                       stderr=subprocess.DEVNULL)
        return scipy.io.mmread(f"{folder}/a.mtx").tocsr().astype(float)


def heat(nx: int = 64, delta: float = 4) -> tuple[Any, Any]:
    """The problem heat:nx=64, in stored rows."""
    x = np.linspace(-delta, delta, nx + 1)[1:-1]
    line = scipy.sparse.diags([1, -2, 1], [-1, 0, 1], (nx - 1, nx - 1)) * (nx / 2 / delta)**2
    bell = np.exp(-x**2)
    return (scipy.sparse.kronsum(scipy.sparse.kronsum(line, line), line, format="csr"),
            np.kron(np.kron(bell, bell), bell))


def spin_chain(spins: int = 18) -> tuple[Any, Any]:
    """-iH and a random state. H is a Heisenberg chain with a Dzyaloshinskii-Moriya term, which
    makes its entries complex, in a random field."""
    rng = np.random.default_rng(1)
    x, y, z = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
    bond = np.kron(x, x) + np.kron(y, y) + np.kron(z, z) + (np.kron(x, y) - np.kron(y, x)) / 2
    h = sum(scipy.sparse.kron(
        scipy.sparse.kron(scipy.sparse.eye(2**i), bond + rng.uniform(-1, 1) * np.kron(z, np.eye(2)),
                          format="csr"),
        scipy.sparse.eye(2**(spins - i - 2)), format="csr") for i in range(spins - 1))
    state = rng.normal(size=2**spins) + 1j * rng.normal(size=2**spins)
    return -1j * h, state / np.linalg.norm(state)


def race(name: str, sides: list[Callable[[], Any]], repeats: int, target: float,
         difference: Callable[[Any, Any], float], allowed: float) -> bool:
    best, answers = [np.inf, np.inf], [None, None]
    for _ in range(repeats):
        for i, side in enumerate(sides):
            began = time.perf_counter()
            answers[i] = side()
            best[i] = min(best[i], time.perf_counter() - began)
    ratio, apart = best[1] / best[0], difference(*answers)
    print(f"{name}: {best[0]:.3g} s against {best[1]:.3g} s, {ratio:.3g} times "
          f"(target {target}: {'met' if ratio >= target else 'MISSED'}); "
          f"the answers differ by {apart:.1g}", flush=True)
    return apart <= allowed


def against_scipy(name: str, a: Any, b: Any, repeats: int) -> bool:
    return race(f"expm_multiply, {name}",
                [lambda: expwalk.expm_multiply(a, b, threads=1), lambda: expm_multiply(a, b)],
                repeats, 3, lambda x, y: float(np.linalg.norm(x - y) / np.linalg.norm(y)), 1e-12)


def against_networkx(network: Path) -> bool:
    graph = nx.read_edgelist(network)
    return race(f"subgraph_centrality, {network.name}",
                [lambda: expwalk.subgraph_centrality(graph, rtol=1e-6, threads=1),
                 lambda: nx.subgraph_centrality(graph)],
                1, 10, lambda x, y: float(max(abs(x[node] / y[node] - 1) for node in y)), 1e-6)


def large_centrality(program: str) -> bool:
    """Runs in a process of its own, whose peak includes NetworkX's graph."""
    a = exported(program, SMALL_WORLD)
    graph = nx.empty_graph(a.shape[0])
    graph.add_edges_from(zip(*(ends.tolist() for ends in scipy.sparse.triu(a).nonzero())))
    began = time.perf_counter()
    centrality = expwalk.subgraph_centrality(graph, rtol=1e-6, threads=1)
    seconds = time.perf_counter() - began
    peak = 1024e-9 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])
    nodes = 0, int(a.getnnz(axis=1).argmax())
    apart = max(abs(centrality[i] / expm_multiply(a, np.eye(1, len(graph), i)[0])[i] - 1)
                for i in nodes)
    print(f"subgraph_centrality, {SMALL_WORLD}: {seconds:.3g} s and {peak:.2g} GB with the graph "
          f"(target 1 GB: {'met' if peak < 1 else 'MISSED'}); "
          f"two entries differ from SciPy's by {apart:.1g}", flush=True)
    return bool(apart <= 1e-6)


def run(case: str, given: argparse.Namespace) -> bool:
    if case == "heat":
        return against_scipy("heat:nx=64", *heat(), given.repeats)
    if case == "smallworld":
        a = exported(given.program, SMALL_WORLD)
        return against_scipy(SMALL_WORLD, a, np.ones(a.shape[0]), given.repeats)
    if case == "spins":
        return against_scipy("18 spins", *spin_chain(), given.repeats)
    if case == "memory":
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            return pool.apply(large_centrality, [given.program])
    if given.network is None:
        print("subgraph_centrality against NetworkX: not run; give --network FILE")
        return True
    return against_networkx(given.network)


def main() -> None:
    cases = ["heat", "smallworld", "spins", "network", "memory"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="expwalk, which generates the small world")
    parser.add_argument("--cases", nargs="+", choices=cases, default=cases)
    parser.add_argument("--network", type=Path, help="an edge list, such as SNAP's CA-GrQc.txt")
    parser.add_argument("--repeats", type=int, default=3, help="of expm_multiply")
    given = parser.parse_args()
    if not all([run(case, given) for case in given.cases]):
        sys.exit("some answers differ")


if __name__ == "__main__":
    main()
