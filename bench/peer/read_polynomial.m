function A = read_polynomial(file)
% Reads {A0, ..., Am} from doubles: n, m, then the real and imaginary part of each entry, by columns.
id = fopen(file, 'r');
data = fread(id, Inf, 'double');
fclose(id);
n = data(1);
entries = reshape(data(3:2:end) + 1i * data(4:2:end), n, n, data(2) + 1);
A = cell(1, data(2) + 1);
for j = 1:numel(A)
    A{j} = entries(:, :, j);
    if ~any(imag(A{j}(:)))
        A{j} = real(A{j});
    end
end
end
