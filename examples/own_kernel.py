"""exp(tA)u by SciPy. Arguments: MATRIX U TIME OUT."""
import json
import sys
import time

import numpy
from scipy.io import mmread
from scipy.sparse.linalg import expm_multiply

matrix, u, t, out = sys.argv[1:]
a, start = float(t) * mmread(matrix).tocsr(), numpy.loadtxt(u, ndmin=1)
began = time.perf_counter()
x = expm_multiply(a, start)
print(json.dumps({"seconds": time.perf_counter() - began}))
numpy.savetxt(out, x)
