"""Writes the matrices of docs/flutter.md: four sine modes of a simply supported panel in supersonic flow."""
import numpy as np
from scipy.io import mmwrite

modes = np.arange(1, 5)
structure = np.diag((modes * np.pi) ** 4)
flow = np.array([[4 * j * k / (j * j - k * k) if (j + k) % 2 else 0 for k in modes] for j in modes])
matrices = {"M": np.eye(4), "C": 2 * np.eye(4), "S": structure, "F": flow, "K": structure + 310 * flow}
for name, matrix in matrices.items():
    mmwrite(f"{name}.mtx", matrix, precision=10, symmetry="general")
