function polyeig_loop(file, structure, lambda, epsilon, angles)
% Algorithms 1 and 2 as one would write them. Prints the seconds of the fastest angle of a loop over polyeig,
% and of a loop over eig(B\A). The clock runs for the eigensolve alone, which is real under a real structure.
A = read_polynomial(file);
m = numel(A) - 1;
n = size(A{1}, 1);
P = zeros(n);
for j = 0:m
    P = P + A{j + 1} * lambda^j;
end
[U, ~, V] = svd(P);
outer = U(:, n) * V(:, n)';
sizes = epsilon * cellfun(@(a) norm(a, 'fro'), A);

polyeig(1, 1);
solvers = {@(Q) polyeig(Q{:}), @(Q) eig([-(Q{end} \ [Q{end - 1:-1:1}]); eye((m - 1) * n, m * n)])};
Q = A;
for s = 1:2
    best = Inf;
    for k = 1:angles
        for j = 0:m
            G = project(exp(1i * (2 * pi * (k - 0.6) / angles - j * angle(lambda))) * outer, structure);
            Q{j + 1} = A{j + 1} + sizes(j + 1) / norm(G, 'fro') * G;
        end
        start = tic;
        solvers{s}(Q);
        best = min(best, toc(start));
    end
    fprintf('%.6e ', best);
end
end

function G = project(M, structure)
n = size(M, 1);
switch structure
    case 'full'
        G = M;
    case 'tridiagonal'
        G = triu(tril(M, 1), -1);
    case 'symmetric'
        G = (M + M.') / 2;
    case 'real'
        G = real(M);
    case {'real+symmetric', 'symmetric+real'}
        G = real(M + M.') / 2;
    case 'toeplitz'
        means = arrayfun(@(k) mean(diag(M, k)), 1 - n:n - 1);
        G = toeplitz(means(n:-1:1), means(n:end));
end
end
