"""Holds OpenBLAS to one thread while the library works, and no longer.

The library calls BLAS from its own threads. OpenBLAS's would compete with those, ignore `threads`,
and change the last bits of an answer. Their number is a setting of the whole process, which NumPy
may share.
"""
import threading

from ._library import library

OWN_THREADS = 1  # from openblas_get_parallel; its OpenMP build nests within the library's threads


class OneThread:
    def __init__(self) -> None:
        self._needed = (hasattr(library, "openblas_get_parallel")
                        and library.openblas_get_parallel() == OWN_THREADS)
        self._lock = threading.Lock()
        self._holders = 0
        self._before = 1

    def hold(self) -> None:
        with self._lock:
            self._holders += 1
            if self._needed and self._holders == 1:
                self._before = library.openblas_get_num_threads()
                library.openblas_set_num_threads(1)

    def release(self) -> None:
        with self._lock:
            self._holders -= 1
            if self._needed and self._holders == 0:
                library.openblas_set_num_threads(self._before)


one_blas_thread = OneThread()
