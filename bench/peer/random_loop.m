function random_loop(file, epsilon, samples)
% The random rank-one baseline. Prints the seconds a sample with polyeig, and with eig(B\A).
A = read_polynomial(file);
m = numel(A) - 1;
n = size(A{1}, 1);
sizes = epsilon * cellfun(@(a) norm(a, 'fro'), A);
polyeig(1, 1);
solvers = {@(Q) polyeig(Q{:}), @(Q) eig([-(Q{end} \ [Q{end - 1:-1:1}]); eye((m - 1) * n, m * n)])};
Q = A;
for s = 1:2
    start = tic;
    for k = 1:samples
        for j = 1:m + 1
            R = complex(randn(n, 1), randn(n, 1)) * complex(randn(1, n), randn(1, n));
            Q{j} = A{j} + sizes(j) / norm(R, 'fro') * R;
        end
        solvers{s}(Q);
    end
    fprintf('%.6e ', toc(start) / samples);
end
end
