"""Times the matrix reader beside SciPy's mmread, and again at ten times the size.

Usage: bench-read.py EXPWALK ENTRIES
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import scipy
import scipy.io

REPEATS = 3
CHUNK = 100_000
BANNER = "%%MatrixMarket matrix coordinate"
KINDS = {
    "real general": "{} {} {:.17g}\n",
    "pattern symmetric": "{} {}\n",
    "edge list": "{}\t{}\n",
}


def write(path: Path, kind: str, entries: int) -> None:
    """Writes entries in random order, five to a row, on and below the diagonal."""
    n = entries // 5
    random = np.random.default_rng(1)
    with path.open("w") as file:
        if kind != "edge list":
            file.write(f"{BANNER} {kind}\n{n} {n} {entries}\n")
        for start in range(0, entries, CHUNK):
            count = min(CHUNK, entries - start)
            columns, rows = np.sort(random.integers(1, n + 1, (2, count)), axis=0).tolist()
            values = random.normal(size=count).tolist()
            file.writelines(map(KINDS[kind].format, rows, columns, values))


def time_expwalk(program: str, path: Path) -> tuple[float, int]:
    """Returns the seconds to read and assemble the matrix, and its number of nonzeros."""
    command = [program, "solve", str(path), "--time", "0", "--threads", "1", "--json"]
    results = [json.loads(subprocess.check_output(command)) for _ in range(REPEATS)]
    return min(result["seconds"]["load"] for result in results), results[0]["nnz"]


def time_scipy(path: Path) -> tuple[float, int]:
    """Times mmread alone, which leaves the entries unsorted."""
    seconds = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        matrix = scipy.io.mmread(str(path))
        seconds.append(time.perf_counter() - start)
    return min(seconds), matrix.tocsr().nnz


def measure(program: str, path: Path, kind: str, entries: int) -> str:
    write(path, kind, entries)
    ours, nonzeros = time_expwalk(program, path)
    peer = f"{'-':>10} {'-':>8}"
    if kind != "edge list":
        theirs, their_nonzeros = time_scipy(path)
        if nonzeros != their_nonzeros:
            sys.exit(f"{kind}: expwalk read {nonzeros} nonzeros, and SciPy {their_nonzeros}")
        peer = f"{theirs:10.3f} {theirs / ours:8.1f}"
    write(path, kind, 10 * entries)
    larger, _ = time_expwalk(program, path)
    return f"{kind:18} {ours:10.3f} {peer} {larger:10.3f} {larger / ours:8.1f}"


def main() -> None:
    program, entries = sys.argv[1], int(float(sys.argv[2]))
    print(f"{entries} entries, best of {REPEATS}, SciPy {scipy.__version__}")
    print(f"{'file':18} {'expwalk s':>10} {'mmread s':>10} {'ratio':>8} "
          f"{'10x size s':>10} {'growth':>8}")
    with tempfile.TemporaryDirectory() as folder:
        for kind in KINDS:
            print(measure(program, Path(folder) / "matrix", kind, entries), flush=True)


if __name__ == "__main__":
    main()
