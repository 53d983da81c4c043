function polyeig_times(file, patience)
% Prints the least seconds of polyeig for values alone, and with right vectors. Each runs for so many seconds, and at least twice.
A = read_polynomial(file);
fprintf('%.6e ', least(A, 1, patience), least(A, 2, patience));
end

function seconds = least(A, outputs, patience)
results = cell(1, outputs);
seconds = Inf;
runs = 0;
total = tic;
while runs < 2 || toc(total) < patience
    start = tic;
    [results{:}] = polyeig(A{:});
    seconds = min(seconds, toc(start));
    runs = runs + 1;
end
end
