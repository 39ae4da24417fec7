"""Signals, threads and callbacks. An endless solve ends by max_seconds if a test fails."""
import multiprocessing
import os
import signal
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy.sparse.linalg import LinearOperator, aslinearoperator

import expwalk
from expwalk._call import Call
from expwalk._library import library
from support import Case, random_array, random_matrix, rod

PATIENCE = 600


def endless(**named):
    return expwalk.solve(rod(30), kernel="unbiased", rtol=1e-9, threads=1, max_seconds=PATIENCE,
                         **named)


def on_two_threads():
    return expwalk.solve(rod(30), kernel="unbiased", rtol=1e-3, threads=2).value


class Calls(Case):
    def setUp(self):
        self.handle(signal.default_int_handler)
        self.began = time.monotonic()

    def tearDown(self):
        for thread in threading.enumerate():
            if thread.name == "expwalk":
                thread.join()
        self.assertLess(time.monotonic() - self.began, PATIENCE)

    def handle(self, handler):
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, handler))

    def interrupt_soon(self):
        """From a Python thread, which can run only if the solve has released the GIL."""
        timer = threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT))
        timer.start()
        self.addCleanup(timer.cancel)

    def test_ctrl_c(self):
        with self.assertRaises(KeyboardInterrupt):
            self.interrupt_soon()
            endless()
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)

    def test_ctrl_c_in_a_product(self):
        for matvec in lambda x: time.sleep(PATIENCE), (1e9j * rod(1000)).dot:
            with self.assertRaises(KeyboardInterrupt):
                self.interrupt_soon()
                expwalk.expm_multiply(LinearOperator((1000, 1000), matvec, dtype=complex),
                                      random_array(1000))

    def test_ctrl_c_does_not_wait_for_a_step_that_cannot_stop(self):
        step_ends = threading.Event()
        with self.assertRaises(KeyboardInterrupt):
            self.interrupt_soon()
            Call().run(lambda: step_ends.wait(PATIENCE))
        step_ends.set()

    def test_the_users_handler_decides(self):
        def handler(number, frame):
            if not seen:
                seen.append(number)
                self.interrupt_soon()
            else:
                raise TimeoutError
        seen = []
        self.handle(handler)
        with self.assertRaises(TimeoutError):
            self.interrupt_soon()
            endless()
        self.assertIs(signal.getsignal(signal.SIGINT), handler)

    def test_an_exception_in_a_product_arrives_with_its_traceback(self):
        def failing_matvec(x):
            threads.append(threading.current_thread())
            return rod(30) @ x if len(threads) < 3 else {}["third"]
        threads = []
        try:
            expwalk.solve(LinearOperator((30, 30), failing_matvec, dtype=float), random_array(30))
            self.fail("no exception")
        except KeyError:
            self.assertIn("in failing_matvec", traceback.format_exc())
        self.assertEqual(threads, [threading.current_thread()] * 3)

    def test_an_exception_in_progress_stops_the_solve(self):
        def progress(report):
            raise StopIteration(report)
        with self.assertRaises(StopIteration) as raised:
            endless(progress=progress)
        self.assertEqual(raised.exception.value.kernel, "unbiased")

    def test_calls_from_threads_and_from_callbacks(self):
        def act(a):
            return expwalk.expm_multiply(a, np.ones(30))
        operators = [aslinearoperator(random_matrix(seed=seed)) for seed in range(4)]
        with ThreadPoolExecutor(4) as pool:
            np.testing.assert_array_equal(list(pool.map(act, operators)), list(map(act, operators)))
        nested = LinearOperator((30, 30), lambda x: expwalk.expm_multiply(np.eye(30), x))
        self.close(act(nested), np.full(30, np.exp(np.e)))

    def test_openblas_keeps_its_threads_and_changes_no_bit(self):
        def matvec(x):
            seen.add(library.openblas_get_num_threads())
            return -x
        if not hasattr(library, "openblas_get_parallel") or library.openblas_get_parallel() != 1:
            self.skipTest("the BLAS is not OpenBLAS with its own threads")
        self.addCleanup(library.openblas_set_num_threads, library.openblas_get_num_threads())
        answers = []
        for threads in 1, 2:
            library.openblas_set_num_threads(threads)
            answers.append(expwalk.solve(random_array(100, 100), target="vector", kernel="dense",
                                         rtol=1e-9).vector)
            seen = set()
            expwalk.solve(LinearOperator((3, 3), matvec, dtype=float))
            self.assertEqual(seen | {library.openblas_get_num_threads()}, {threads})
        np.testing.assert_array_equal(*answers)

    def test_a_forked_process_can_use_threads(self):
        want = on_two_threads()
        with multiprocessing.get_context("fork").Pool(1) as pool:
            self.assertEqual(pool.apply_async(on_two_threads).get(PATIENCE), want)
