"""Seeded problems, and comparison in norm."""
import os
import unittest
from pathlib import Path

import numpy as np
import scipy.sparse

SOURCE = Path(os.environ["EXPWALK_SOURCE"])


def random_array(*shape, is_complex=False, seed=0):
    rng = np.random.default_rng([seed, *shape])
    return rng.normal(size=shape) + (1j * rng.normal(size=shape) if is_complex else 0)


def random_matrix(n=30, is_complex=False, seed=0):
    """With about five entries a row."""
    stored = np.random.default_rng(seed).random((n, n)) < 5 / n
    return scipy.sparse.csr_matrix(random_array(n, n, is_complex=is_complex, seed=seed) * stored)


def rod(n):
    """Second differences, with zero beyond the ends."""
    return scipy.sparse.diags([1., -2., 1.], [-1, 0, 1], (n, n), format="csr")


def dense(x):
    return x.toarray() if scipy.sparse.issparse(x) else np.asarray(x)


class Case(unittest.TestCase):
    def close(self, got, want, rtol=1e-9):
        got, want = dense(got), dense(want)
        self.assertEqual(got.shape, want.shape)
        self.assertLessEqual(np.linalg.norm(got - want), rtol * np.linalg.norm(want))
