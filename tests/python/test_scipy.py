"""expwalk.expm_multiply against SciPy's, and against closed forms."""
import inspect
import itertools
import pickle
from unittest import mock

import numpy as np
import scipy.sparse
from scipy.linalg import expm
from scipy.sparse.linalg import aslinearoperator, expm_multiply

import expwalk
from support import Case, random_array, random_matrix, rod


class LikeScipy(Case):
    def same(self, *arguments, **named):
        got, want = expwalk.expm_multiply(*arguments, **named), expm_multiply(*arguments, **named)
        self.assertEqual((type(got), got.dtype), (type(want), want.dtype))
        is_single = any(given.dtype.char in "fF" for given in arguments[:2])
        self.close(got, want, 1e-6 if is_single else 1e-13)  # SciPy then rounds to single

    def test_signature(self):
        ours, theirs = ([(each.name, each.default) for each in parameters.values()]
                        for parameters in (inspect.signature(expwalk.expm_multiply).parameters,
                                           inspect.signature(expm_multiply).parameters))
        self.assertEqual(ours, theirs + [("rtol", None), ("threads", None)])

    def test_vectors_blocks_and_operators(self):
        for complex_a, complex_b in itertools.product((0, 1), (0, 1)):
            a = random_matrix(is_complex=complex_a)
            blocks = [random_array(*shape, is_complex=complex_b)
                      for shape in ([30], [30, 1], [30, 4])]
            for b in blocks + [np.asmatrix(blocks[2])]:
                for given in a, a.toarray(), aslinearoperator(a):
                    with self.subTest(a=type(given), b=b.shape, dtypes=(a.dtype, b.dtype)):
                        self.same(given, b, traceA=a.trace())

    def test_sparse_b(self):
        a, b = random_matrix(), random_matrix(seed=1)[:, :7]
        with mock.patch("expwalk._scipy.DENSE_ENTRIES", 90):
            for given in b, b.tocsc(), b.tocoo(), b.tolil(), b.tobsr(), scipy.sparse.csc_array(b):
                with self.subTest(type(given)):
                    self.same(a, given)
        self.close(expwalk.expm_multiply(a, b, 0, 1, 2)[1], expm_multiply(a, b), 1e-13)

    def test_grids(self):
        a = random_matrix()
        for b in random_array(30), random_array(30, 2, is_complex=True):
            self.same(a, b, 0, 1)
            self.same(a, b, 0.5, 2, 4, False)
            self.same(a, b, start=-1, stop=1, num=5, endpoint=True)
            self.same(a, b, 0, 0, 3)
            self.same(aslinearoperator(a), b, 0, 1, 3, traceA=a.trace())

    def test_an_operator_that_is_too_large_to_store(self):
        a = rod(5000) + scipy.sparse.eye(5000, k=2)
        self.same(aslinearoperator(a), random_array(5000), 0, 1, 3, traceA=a.trace())

    def test_grids_that_descend_start_late_or_are_long(self):
        a, b = np.array([[0, 1], [-1, 0]]), np.array([0, 1])
        for grid in (3, -2, 7), (50, 51, 3), (0, 5, 4100):
            t = np.linspace(*grid)
            self.close(expwalk.expm_multiply(a, b, *grid), np.c_[np.sin(t), np.cos(t)], 1e-12)

    def test_dtypes(self):
        a, b = np.array([[0, 1, 0], [0, 1, 1], [1, 0, 0]]), np.array([1, 0, 1])
        for of_a, of_b in itertools.product("?bLfdgFDG", repeat=2):
            with self.subTest(a=of_a, b=of_b):
                self.same(a.astype(of_a), b.astype(of_b))
        for of in "?bLfdgFDG":
            with self.subTest(of):
                self.same(scipy.sparse.csr_matrix(a.astype(of)), b.astype(of))
                self.same(a.astype(of), b.astype(of), 0, 1, 3)

    def test_empty_shapes(self):
        for n, shape in (0, (0,)), (0, (0, 2)), (3, (3, 0)):
            self.assertEqual(expwalk.expm_multiply(np.eye(n), np.ones(shape)).shape, shape)
            self.assertEqual(expwalk.expm_multiply(np.eye(n), np.ones(shape), 0, 1, 4).shape,
                             (4, *shape))
        self.assertEqual(expwalk.expm_multiply(rod(3), rod(3)[:, :0]).shape, (3, 0))

    def test_errors(self):
        a, b = np.ones((3, 3)), np.ones(3)
        for arguments in [(a[:2], b), (a, b[:2]), (a, np.ones((3, 1, 1))), (a, b, 0, 1, 1),
                          (a, b, 0, 1, -1), (a, b, None, 1), (a, b, 0, 1j, 3)]:
            with self.assertRaises((ValueError, TypeError)) as theirs:
                expm_multiply(*arguments)
            self.assertRaises(type(theirs.exception), expwalk.expm_multiply, *arguments)


class Accuracy(Case):
    def test_decay_keeps_its_relative_accuracy(self):
        n = 400
        mode = np.sin(np.pi * np.arange(1, n + 1) / (n + 1))
        rate = 4 * np.sin(np.pi / (2 * n + 2))**2
        for t, shift in (1e3, 0), (1e6, 0), (1, 300):
            x = expwalk.expm_multiply(t * rod(n) - shift * scipy.sparse.eye(n), mode)
            self.close(x * np.exp(t * rate + shift), mode, 1e-9)

    def test_an_operator_that_is_far_from_normal(self):
        a, b = 40 * np.eye(20, k=1) - 30 * np.eye(20), random_array(20)
        self.close(expwalk.expm_multiply(aslinearoperator(a), b), expm_multiply(a, b), 1e-13)

    def test_columns_of_any_size(self):
        a, sizes = random_matrix(), np.array([1e-150, 1, 1e150])
        b = random_array(30, 3)
        self.close(expwalk.expm_multiply(a, b * sizes) / sizes, expm(a.toarray()) @ b, 1e-13)

    def test_answers_that_vanish(self):
        self.assertFalse(expwalk.expm_multiply(rod(50), np.zeros(50)).any())
        self.assertLess(abs(expwalk.expm_multiply(1e6 * rod(50), np.ones(50))).max(), 1e-300)
        ring = np.roll(np.eye(50), 1, 0)
        x = expwalk.expm_multiply(40 * (ring + ring.T - 2 * np.eye(50)), np.tile([1, -1], 25))
        self.assertLess(abs(x).max(), 1e-14)

    def test_a_loose_tolerance_is_never_sampled(self):
        a, b = 1e-3 * rod(20000), np.eye(1, 20000, 9)[0]
        with mock.patch("expwalk._scipy.solve", wraps=expwalk.solve) as solve:
            self.close(expwalk.expm_multiply(a, b, rtol=0.1), expm_multiply(a, b), 0.1)
        self.assertEqual(expwalk.solve(*solve.call_args.args, **solve.call_args.kwargs).levels, ())

    def test_failures_raise(self):
        a, b = random_matrix(), random_array(30)
        with self.assertRaisesRegex(expwalk.ConvergenceError, "unreliable") as raised:
            expwalk.expm_multiply(a, b, rtol=1e-30)
        copy = pickle.loads(pickle.dumps(raised.exception))
        self.close(copy.result.vector[0], expm(a.toarray()) @ b)
        self.assertRaises(OverflowError, expwalk.expm_multiply, [[800]], [1])
        self.assertRaises(OverflowError, expwalk.expm_multiply, np.float32([[99]]), np.float32([1]))
        self.assertRaisesRegex(ValueError, "not finite", expwalk.expm_multiply, [[1]], [np.nan])
