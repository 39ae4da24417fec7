"""Each kind of A."""
import pickle
import tracemalloc

import numpy as np
import scipy.sparse
from scipy.linalg import expm
from scipy.sparse.linalg import LinearOperator, aslinearoperator

import expwalk
from support import Case, dense, random_array, random_matrix, rod


class Operators(Case):
    def check(self, given, matrix, u=None, factor=1, **promises):
        u = random_array(len(dense(matrix))) if u is None else u
        result = expwalk.solve(given, u, target="vector", rtol=1e-9, factor=factor, **promises)
        self.assertEqual(result.status, "converged", result.message)
        self.close(result.vector, expm(factor * dense(matrix)) @ u)

    def test_formats_are_read_and_left_alone(self):
        for a in random_matrix(), random_matrix(is_complex=True):
            kinds = [getattr(scipy.sparse, f"{name}_{kind}") for kind in ("matrix", "array")
                     for name in ("csr", "csc", "coo", "lil", "dok", "bsr", "dia")]
            for given in [*(kind(a) for kind in kinds), a.toarray(), a.todense(),
                          np.asfortranarray(a.toarray()), a.toarray().tolist()]:
                with self.subTest(type(given)):
                    self.check(given, a)
                    self.close(given, a, 0)

    def test_unsorted_rows_repeats_and_wide_indices(self):
        for values in [1., 2, 3, 4, 0], [1, 2j, 3, 4, 0]:
            for index in np.int32, np.int64:
                a = scipy.sparse.csr_matrix((values, [2, 0, 2, 1, 1], [0, 3, 4, 5]), (3, 3))
                a.indices, a.indptr = a.indices.astype(index), a.indptr.astype(index)
                before = pickle.dumps(a)
                self.check(a, [[values[1], 0, 4], [0, 4, 0], [0, 0, 0]])
                self.assertEqual(pickle.dumps(a), before)

    def test_strided_and_read_only_arrays(self):
        a, u = random_matrix(), random_array(60)[::-2]
        a.data = np.repeat(a.data, 2)[::2]
        a.indices.flags.writeable = u.flags.writeable = False
        self.check(a, a, u)
        self.check(a, a, u.astype(">f8"))

    def test_compressed_rows_are_borrowed(self):
        a, u = rod(100000), np.ones(100000)
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        expwalk.solve(a, u, target="vector")
        self.assertLess(tracemalloc.get_traced_memory()[1], a.indptr.nbytes / 2)

    def test_no_entries(self):
        self.check(scipy.sparse.csr_matrix((4, 4)), np.zeros((4, 4)))
        self.check(np.zeros((4, 4), complex), np.zeros((4, 4)))

    def test_stencil(self):
        matrix = scipy.sparse.kronsum(scipy.sparse.kronsum(rod(3), 2 * rod(4)), 3 * rod(5))
        self.check(expwalk.Stencil((3, 4, 5), -12, (1, 2, 3)), matrix)

    def test_products_and_their_promises(self):
        for a in random_matrix(), random_matrix(is_complex=True):
            hermitian, skew = a + a.conj().T, a - a.conj().T
            for u in random_array(30), random_array(30, 3, is_complex=True):
                self.check(aslinearoperator(a), a, u)
                self.check(aslinearoperator(hermitian), hermitian, u, -1j, symmetry="hermitian")
                self.check(aslinearoperator(hermitian), hermitian, u, symmetry="hermitian",
                           bounds=np.linalg.eigvalsh(hermitian.toarray())[[0, -1]] + [-.1, .1])
                self.check(aslinearoperator(skew), skew, u, symmetry="skew-hermitian")

    def test_a_matvec_gets_vectors_of_its_own(self):
        def matvec(x):
            x[:] = np.fft.ifft(np.fft.fft(x) * symbol).real
            return x
        symbol = np.exp(-2j * np.pi * np.arange(30) / 30)
        shift, matrix = LinearOperator((30, 30), matvec, dtype=float), np.roll(np.eye(30), 1, 0)
        self.check(shift, matrix, random_array(30, 2))
        self.check(2 * shift, 2 * matrix, random_array(30, is_complex=True))

    def test_bad_matrices_name_their_cause(self):
        wide, short = rod(3), rod(3)
        wide.indices = wide.indices + np.full(7, 2**32)
        short.data = short.data[:2]
        for kind, words, given, promises in [
            (ValueError, "square", np.ones((2, 3)), {}),
            (ValueError, "square", np.ones(3), {}),
            (ValueError, "rows", np.ones((0, 0)), {}),
            (TypeError, "numbers", "matrix.mtx", {}),
            (ValueError, "not finite", [[1, np.inf], [0, 1]], {}),
            (ValueError, "limit", wide, {}),
            (ValueError, "indptr", short, {}),
            (ValueError, "for a LinearOperator", rod(3), {"symmetry": "hermitian"}),
            (ValueError, "bounds need", aslinearoperator(rod(3)), {"bounds": (-4, 0)}),
            (ValueError, "krylov", aslinearoperator(rod(3)), {"kernel": "mlmc"}),
            (TypeError, "dtype", LinearOperator((3, 3), lambda x: 1j * x, dtype=float), {}),
        ]:
            with self.subTest(words), self.assertRaisesRegex(kind, words):
                expwalk.solve(given, **promises)
