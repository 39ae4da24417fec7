"""The Python half of expwalk-scipy: exp(tB)v by SciPy's expm_multiply.

The argument is the descriptor of an open binary file. It holds n, the number
of entries, the number of times and t as doubles; then B's row starts and
columns as 32-bit integers; then its values and v. The answer replaces it: the
seconds, the peak bytes and exp(tB)v at each time, all as doubles.
"""
import os
import struct
import sys
import time
from typing import BinaryIO

NO_SCIPY = 3
NO_MEMORY = 4

try:
    import numpy
    import scipy
    from scipy.sparse import csr_matrix
    from scipy.sparse.linalg import expm_multiply
except ImportError as missing:
    print(f"{missing}; install python3-scipy", file=sys.stderr)
    sys.exit(NO_SCIPY)


def peak_bytes() -> float:
    """Unlike getrusage, this leaves out the program that started us."""
    with open("/proc/self/status", encoding="ascii") as status:
        line = next(line for line in status if line.startswith("VmHWM:"))
    return 1024 * float(line.split()[1])


def answer(shared: BinaryIO) -> None:
    """Replaces the task in the file with its answer."""
    shared.seek(0)
    *sizes, t = numpy.fromfile(shared, numpy.float64, 4)
    n, entries, times = map(int, sizes)
    row_start = numpy.fromfile(shared, numpy.int32, n + 1)
    columns = numpy.fromfile(shared, numpy.int32, entries)
    values = numpy.fromfile(shared, numpy.float64, entries)
    start = numpy.fromfile(shared, numpy.float64, n)
    shared.seek(0)
    shared.truncate()
    values *= t
    matrix = csr_matrix((values, columns, row_start), shape=(n, n))

    # SciPy's norm estimates are random, and its first call pays for imports.
    numpy.random.seed(1)
    expm_multiply(csr_matrix(numpy.ones((2, 2))), numpy.ones(2))
    began = time.perf_counter()
    if times == 1:
        states = expm_multiply(matrix, start)
    else:
        states = expm_multiply(matrix, start, 0, 1, times + 1)[1:]
    seconds = time.perf_counter() - began

    shared.write(struct.pack("dd", seconds, peak_bytes()))
    states.tofile(shared)


def main() -> int:
    """Answers, and prints the name of the method."""
    try:
        with os.fdopen(int(sys.argv[1]), "r+b", buffering=0) as shared:
            answer(shared)
    except MemoryError:
        return NO_MEMORY
    print(f"SciPy {scipy.__version__} expm_multiply")
    return 0


if __name__ == "__main__":
    sys.exit(main())
