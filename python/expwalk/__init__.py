"""The action of a matrix exponential, with its error. The manual's page is python.md."""
from ._library import version as __version__
from ._networkx import subgraph_centrality
from ._operators import Stencil
from ._records import load_records
from ._result import ConvergenceError, Level, Progress, Result
from ._scipy import expm_multiply
from ._solve import solve

__all__ = ["ConvergenceError", "Level", "Progress", "Result", "Stencil", "__version__",
           "expm_multiply", "load_records", "solve", "subgraph_centrality"]
