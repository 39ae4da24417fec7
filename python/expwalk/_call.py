"""A call of the library that Ctrl-C can stop.

Python runs signal handlers only on its main thread, and only between bytecodes. So the library
works on a thread of its own, while the calling thread waits in Python and runs the callbacks. Any
exception there, from a handler or from a callback, stops the library and then goes its usual way.
No handler is replaced, and no exception crosses C.

OpenMP's threads end with the thread that started them, so a later fork() is safe too.
"""
import ctypes
import threading
from concurrent.futures import Future
from queue import Empty, SimpleQueue
from typing import Callable, TypeVar

from ._blas import one_blas_thread

T = TypeVar("T")

POLL_SECONDS = 0.05  # a signal that another thread receives does not wake this one
GRACE_SECONDS = 0.5  # a step that cannot be stopped, such as a sparse LU, then ends unattended


class Call:
    def __init__(self) -> None:
        self.interrupt = ctypes.c_int(0)
        self._requests: SimpleQueue[Callable[[], object] | None] = SimpleQueue()
        self._replies: SimpleQueue[bool] = SimpleQueue()

    def relay(self, callback: Callable[[], object]) -> bool:
        """From the library's thread: has the calling thread run it. False if the call is over."""
        if self.interrupt.value:
            return False
        one_blas_thread.release()
        self._requests.put(callback)
        has_run = self._replies.get()
        one_blas_thread.hold()
        return has_run

    def run(self, work: Callable[[], T]) -> T:
        """`work` must hold all the memory that the library uses, as it may outlast this call."""
        outcome: Future[T] = Future()
        worker = threading.Thread(target=self._work, args=(work, outcome), name="expwalk",
                                  daemon=True)
        try:
            worker.start()
            self._serve()
        finally:
            self.interrupt.value = 1
            self._replies.put(False)
            if worker.is_alive():
                worker.join(GRACE_SECONDS)
        return outcome.result()

    def _work(self, work: Callable[[], T], outcome: Future[T]) -> None:
        one_blas_thread.hold()
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)
        one_blas_thread.release()
        self._requests.put(None)

    def _serve(self) -> None:
        while True:
            try:
                callback = self._requests.get(timeout=POLL_SECONDS)
            except Empty:
                continue
            if callback is None:
                return
            callback()
            self._replies.put(True)
