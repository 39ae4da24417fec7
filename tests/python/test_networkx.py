"""Graphs in expwalk.solve, and expwalk.subgraph_centrality against NetworkX's."""
import networkx as nx
import numpy as np
from scipy.linalg import expm

import expwalk
from support import Case

EDGES = [("eve", (1, 2), {"weight": 0.5, "cost": 2}), ((1, 2), 0), (0, "eve", {"weight": -1}),
         ("eve", (1, 2)), (0, 0, {"weight": 0.25}), ("joe", 0)]


class Graphs(Case):
    def test_each_kind_by_label(self):
        for kind in nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph:
            for weight in "weight", "cost", None:
                graph = kind(EDGES)
                graph.add_node("alone")
                with self.subTest(kind=kind, weight=weight):
                    x = expm(nx.to_numpy_array(graph, weight=weight))[:, 0]
                    asked = {"u": {"eve": 1}, "edge_weight": weight, "rtol": 1e-10}
                    result = expwalk.solve(graph, top=2, **asked)
                    self.assertEqual(list(result.by_node()), list(graph))
                    self.close(list(result.by_node().values()), x)
                    self.assertEqual(result.top[0][0], list(graph)[x.argmax()])
                    self.close(expwalk.solve(graph, entry=0, **asked).value, x[2])
                    self.close(expwalk.solve(graph, weights={(1, 2): 3}, **asked).value, 3 * x[1])

    def test_diffusion_on_a_view(self):
        graph = nx.karate_club_graph().subgraph(range(30, 4, -1))
        result = expwalk.solve(graph, {5: 1}, laplacian=True, target="vector", rtol=1e-10)
        w = nx.to_numpy_array(graph)
        self.close(result.vector, expm(w - np.diag(w.sum(axis=1)))[:, list(graph).index(5)])

    def test_bad_labels_and_weights(self):
        self.assertRaisesRegex(ValueError, "node 'bob'", expwalk.solve, nx.Graph(EDGES),
                               entry="bob")
        self.assertRaisesRegex(TypeError, "edge attribute 'weight'", expwalk.solve,
                               nx.Graph([(0, 1, {"weight": "heavy"})]))


class SubgraphCentrality(Case):
    def test_agrees(self):
        for graph in (nx.karate_club_graph(), nx.Graph(EDGES), nx.empty_graph(3), nx.Graph(),
                      nx.Graph([(0, 1, {"weight": 0}), (1, 2)]), nx.complete_graph(40),
                      nx.barabasi_albert_graph(300, 3, seed=1)):
            with self.subTest(str(graph)):
                got, want = expwalk.subgraph_centrality(graph), nx.subgraph_centrality(graph)
                self.assertEqual(list(got), list(want))
                np.testing.assert_allclose(list(got.values()), list(want.values()), rtol=1e-10)

    def test_refusals(self):
        for kind in nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph:
            self.assertRaises(nx.NetworkXNotImplemented, expwalk.subgraph_centrality, kind(EDGES))
        self.assertRaisesRegex(TypeError, "NetworkX", expwalk.subgraph_centrality, np.eye(2))
        self.assertRaises(expwalk.ConvergenceError, expwalk.subgraph_centrality,
                          nx.karate_club_graph(), rtol=1e-30)
