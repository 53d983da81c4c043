function polyeig_pairs(file, ours)
% Prints the seconds of polyeig with vectors and the worst backward error, in 2-norms, of its finite pairs;
% then, by the same formula, the worst right and left errors of the triplets in the MAT file ours.
A = read_polynomial(file);
seconds = Inf;
total = tic;
for run = 1:5
    start = tic;
    [X, z] = polyeig(A{:});
    seconds = min(seconds, toc(start));
    if toc(total) > 5
        break
    end
end
finite = isfinite(z);
r = load(ours);
adjoint = cellfun(@(a) a', A, 'UniformOutput', false);
fprintf('%.6e ', seconds, worst(A, z(finite), X(:, finite)), ...
    worst(A, r.eigenvalues, r.right), worst(adjoint, conj(r.eigenvalues), r.left));
end

function e = worst(A, z, X)
z = z(:).';
R = zeros(size(X));
scale = zeros(size(z));
power = ones(size(z));
for j = 1:numel(A)
    R = R + (A{j} * X) .* power;
    scale = scale + norm(A{j}) * abs(power);
    power = power .* z;
end
e = max([0, sqrt(sum(abs(R).^2, 1) ./ sum(abs(X).^2, 1)) ./ max(scale, realmin)]);
end
