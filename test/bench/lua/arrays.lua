-- Arrays of numbers: a sieve, and a product of matrices.
local function count_primes(limit)
  local composite, count = {}, 0
  for i = 1, limit do composite[i] = false end
  for i = 2, limit do
    if not composite[i] then
      count = count + 1
      for multiple = i * i, limit, i do composite[multiple] = true end
    end
  end
  return count
end

local function matrix(size, element)
  local rows = {}
  for i = 1, size do
    rows[i] = {}
    for j = 1, size do rows[i][j] = element(i, j) end
  end
  return rows
end

local size = 400
local a = matrix(size, function(i, j) return (i - j) / 8 end)
local product = matrix(size, function(i, j)
  local sum, row = 0.0, a[i]
  for k = 1, size do sum = sum + row[k] * a[k][j] end
  return sum
end)
print(count_primes(8000000), string.format("%.6f", product[7][9]))
