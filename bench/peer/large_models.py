"""Saves K, C and M of a large model in model.mat.

usage: large_models.py duct N | web N | bar      N x N points on a rectangle of 1.3 x 1; the bar comes from bar.sti and bar.mas
"""
import sys

import numpy as np
import scipy.io
from scipy import sparse


def stencil(n, *weights):
    return sparse.diags(weights, [-1, 0, 1], shape=(n, n), format="lil", dtype=float)


def rectangle(n, lengthwise):
    """The operator along the long side, plus minus the second derivative across it."""
    return sparse.kronsum(lengthwise, stencil(n, -1, 2, -1) * (n + 1) ** 2)


def duct(n):
    """Sound between three soft walls and one of impedance 3 + i."""
    h = 1.3 / (n + 1)
    lengthwise = stencil(n, -1, 2, -1)
    lengthwise[n - 1, n - 1] = 1
    at_wall = np.arange(n * n) % n == n - 1
    return rectangle(n, lengthwise / h**2), sparse.diags(at_wall / h / (3 + 1j)), sparse.eye(n * n)


def web(n):
    """A membrane that travels at half its wave speed, with a damped patch."""
    h = 1.3 / (n + 1)
    y, x = np.divmod(np.arange(n * n), n)
    damping = 0.05 + 3 * np.exp(-40 * ((x / (n - 1) - 0.3) ** 2 + (y / (n - 1) - 0.6) ** 2))
    coriolis = sparse.block_diag([stencil(n, -1, 0, 1) / (2 * h)] * n)
    return rectangle(n, stencil(n, -1, 2, -1) * 0.75 / h**2), coriolis + sparse.diags(damping), sparse.eye(n * n)


def bar():
    """CalculiX's export, which holds one triangle, with Rayleigh damping."""
    def symmetric(file):
        rows, columns, values = np.loadtxt(file, unpack=True)
        half = sparse.coo_matrix((np.where(rows == columns, values / 2, values), (rows.astype(int) - 1, columns.astype(int) - 1)))
        return half + half.T

    stiffness, mass = symmetric("bar.sti"), symmetric("bar.mas")
    return stiffness, 20 * mass + 1e-6 * stiffness, mass


model = {}
for name, matrix in zip("KCM", {"duct": duct, "web": web, "bar": bar}[sys.argv[1]](*map(int, sys.argv[2:]))):
    model[name] = matrix.tocsc()
    model[name].eliminate_zeros()
scipy.io.savemat("model.mat", model)
if sys.argv[1] == "web":
    damping = sparse.diags(model["C"].diagonal()).tocsc()
    scipy.io.savemat("parts.mat", {"D": damping, "G": model["C"] - damping})
