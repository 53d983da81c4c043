function polyeig_loop(file, structure, lambda, epsilon, angles)
% Algorithms 1 and 2 as one would write them. Prints the seconds of the fastest angle of a loop over polyeig,
% and of a loop over eig(B\A). The eigentriplet and the perturbation W are made before the clock starts.
A = read_polynomial(file);
m = numel(A) - 1;
n = size(A{1}, 1);
P = zeros(n);
for j = 0:m
    P = P + A{j + 1} * lambda^j;
end
[U, ~, V] = svd(P);
G = project(U(:, n) * V(:, n)', structure);
W = cell(1, m + 1);
for j = 0:m
    W{j + 1} = norm(A{j + 1}, 'fro') * exp(-1i * j * angle(lambda)) * G / norm(G, 'fro');
end

polyeig(1, 1);
solvers = {@(Q) polyeig(Q{:}), @(Q) eig([-(Q{end} \ [Q{end - 1:-1:1}]); eye((m - 1) * n, m * n)])};
Q = A;
for s = 1:2
    best = Inf;
    for k = 1:angles
        start = tic;
        t = epsilon * exp(2i * pi * (k - 0.6) / angles);
        for j = 1:m + 1
            Q{j} = A{j} + t * W{j};
        end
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
    case 'toeplitz'
        means = arrayfun(@(k) mean(diag(M, k)), 1 - n:n - 1);
        G = toeplitz(means(n:-1:1), means(n:end));
end
end
