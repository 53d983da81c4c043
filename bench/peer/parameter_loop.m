function parameter_loop(file, samples)
% Real changes of low rank in each coefficient. Prints the seconds of the fastest sample with polyeig, which is real too.
A = cellfun(@real, read_polynomial(file), 'UniformOutput', false);
n = size(A{1}, 1);
polyeig(1, 1);
best = Inf;
Q = A;
for k = 1:samples
    for j = 1:numel(A)
        u = randn(n, 1) / sqrt(n);
        Q{j} = A{j} + 0.03 * A{j}(1, 1) * (2 * rand - 1) * (u * u');
    end
    start = tic;
    values = polyeig(Q{:});
    best = min(best, toc(start));
end
fprintf('%.6e ', best);
end
