"""Writes the samples of the reading tests with NumPy, SciPy, h5py and Octave. Run it in this folder.

Entry (i, j) of coefficient k is 100 k + 10 i + j + 1, and its imaginary part k - i + 2 j where the name starts with
"complex", so that a transpose, a conjugate or a change of order shows. Files named "A0-..." hold that coefficient alone.
"""
import subprocess
import zlib

import h5py
import numpy as np
import scipy.io
import scipy.sparse as sparse

k, i, j = np.indices((3, 4, 4))
real = 100.0 * k + 10 * i + j + 1
full = real + 1j * (k - i + 2 * j)
named = {f"A{power}": a for power, a in enumerate(full)}

np.save("complex-stack.npy", full)
np.save("complex-stack-fortran-big-endian.npy", np.asfortranarray(full.astype(">c8")))
np.save("real-dstack-int16.npy", np.dstack(real).astype(">i2"))
np.savez("real-positional.npz", *(a.astype(kind) for a, kind in zip(real, ("f2", ">f4", "u8"))))
np.savez_compressed("complex-named.npz", M=full[2], K=np.asfortranarray(full[0]), D=full[1], note="text", dt=0.1)
np.save("pickled.npy", np.array([real[0], None], dtype=object))
for layout in "csr", "csc", "coo", "dia":
    sparse.save_npz(f"A0-{layout}.npz", sparse.coo_matrix(full[0]).asformat(layout))
sparse.save_npz("A0-bsr.npz", sparse.bsr_matrix(full[0], blocksize=(2, 2)), compressed=False)
scipy.io.savemat("complex-v4.mat", {**named, "A1": sparse.csc_matrix(full[1]), "note": "text"}, format="4")
scipy.io.savemat("complex-scipy-stack.mat", {"P": full})


def mat73(name, fill, big_endian=False):
    with h5py.File(name, "w", userblock_size=512) as file:
        fill(file)
    with open(name, "r+b") as file:
        file.write(b"Sample".ljust(124) + (b"\2\0MI" if big_endian else b"\0\2IM"))


def classed(item, kind):
    item.attrs["MATLAB_class"] = np.bytes_(kind)
    return item


def pairs(a, part):
    return np.rec.fromarrays([a.real, a.imag], dtype=[("real", part), ("imag", part)])


def cell(file, end):
    refs = file.create_group("#refs#")
    columns = sparse.csc_matrix(full[1])
    second = classed(refs.create_group("a"), "double")
    second.attrs.create("MATLAB_sparse", 4, dtype=end + "u8")
    second.update(data=pairs(columns.data, end + "f8"), ir=columns.indices.astype(end + "u8"), jc=columns.indptr.astype(end + "u8"))
    first = classed(refs.create_dataset("b", data=pairs(full[0].T, end + "f8"), compression="gzip"), "double")
    third = classed(refs.create_dataset("c", data=pairs(full[2].T, end + "f4")), "single")
    classed(file.create_dataset("coeffs", data=[[first.ref], [second.ref], [third.ref]], dtype=h5py.ref_dtype), "cell")


def overfull_chunk(file):
    data = classed(file.create_dataset("A", (64, 64), "f8", chunks=(64, 64), compression="gzip"), "double")
    data.id.write_direct_chunk((0, 0), zlib.compress(bytes(1 << 20)))


mat73("overfull-v73.mat", overfull_chunk)
mat73("complex-v73-cell.mat", lambda f: cell(f, "<"))
mat73("complex-v73-big-endian.mat", lambda f: cell(f, ">"), big_endian=True)
mat73("real-v73-pages.mat", lambda f: classed(f.create_dataset("P", data=real.swapaxes(1, 2), dtype="i2"), "int16"))
mat73("huge-v73.mat", lambda f: classed(f.create_dataset("P", (2, 15000, 15000), "f8", compression="gzip"), "double"))

subprocess.run(["octave", "--quiet", "--no-init-file", "--eval", r"""
save_header_format_string('# Created by Octave');
[i, j, k] = ndgrid(0:3, 0:3, 0:2); R = 100*k + 10*i + j + 1; P = R + 1i*(k - i + 2*j);
coeffs = {P(:,:,1), sparse(P(:,:,2)), single(P(:,:,3))}; labels = {'K', ''}; gaps = [NaN Inf NA];
save -v7 complex-v7-cell.mat labels coeffs gaps
K = 5; f = @(z) K*z; steps = 1:5; list = struct('M', {1, 2}); flag = true; none = [];
save -text complex-octave-cell.txt f labels steps list flag none coeffs gaps
save -text -zip complex-octave-pages.gz P
model.K = int16(R(:,:,1)); model.C = sparse(R(:,:,2)); model.M = uint8(R(:,:,3)); model.name = 'beam';
save -v6 real-v6-struct.mat model
save -text real-octave-struct.txt model
D = diag([1 2i 3]); Q = eye(3)(:, [2 3 1]); W = eye(3)([2 3 1], :); B = sparse([1 1 0; 0 0 0; 0 0 1] > 0);
save -text special-octave.txt D Q W B
"""], check=True)
