function svd_loop(file, points)
% The peer of a grid. Prints the seconds of the fastest of some points, each of which takes the singular values of P(z).
A = read_polynomial(file);
radius = (norm(A{1}, 'fro') / norm(A{end}, 'fro'))^(1 / (numel(A) - 1));
best = Inf;
for z = radius * exp(1i * (1:points))
    start = tic;
    P = A{end};
    for j = numel(A) - 1:-1:1
        P = P * z + A{j};
    end
    svd(P);
    best = min(best, toc(start));
end
fprintf('%.6e ', best);
end
