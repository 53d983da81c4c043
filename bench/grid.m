% The peer of `lapackpseudo grid`: one svd for each point. Runs in Octave and MATLAB.
%
%   OPENBLAS_NUM_THREADS=1 octave-cli --eval "source bench/grid.m"
%   lapackpseudo grid grid-problem.mat --points 100 --threads 1 --out grid.json
%
% Saves the problem, a dense complex quadratic, as grid-problem.mat. Then times a sample of the points and scales to the grid.
% Do not add this folder to the path: the name of the file would hide the built-in grid.

n = 200;
side = 100;
sampled = 200;

randn('state', 1);
A0 = complex(randn(n), randn(n));
A1 = complex(randn(n), randn(n));
A2 = complex(randn(n), randn(n));
save('-v6', 'grid-problem.mat', 'A0', 'A1', 'A2');

weights = [norm(A2, 'fro'), norm(A1, 'fro'), norm(A0, 'fro')];
[x, y] = meshgrid(linspace(-10, 10, side));
points = complex(x(:), y(:));
points = points(round(linspace(1, side^2, sampled)));
values = zeros(sampled, 1);

start = tic;
for k = 1:sampled
    z = points(k);
    values(k) = min(svd((A2 * z + A1) * z + A0)) / polyval(weights, abs(z));
end
each = toc(start) / sampled;
fprintf('%.2f ms a point, %.1f s for %d x %d points\n', 1e3 * each, each * side^2, side, side);
