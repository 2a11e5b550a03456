-- Arrays: a sieve, a product of matrices, and quicksort.
local function filled(n)
  local array = {}
  for i = 1, n do array[i] = 0 end
  return array
end

local function count_primes(limit)
  local crossed, count = filled(limit), 0
  for i = 2, limit - 1 do
    if crossed[i] == 0 then
      count = count + 1
      for j = i + i, limit - 1, i do crossed[j] = 1 end
    end
  end
  return count
end

local function matrix(n, step)
  local rows = {}
  for i = 1, n do
    rows[i] = {}
    for j = 1, n do rows[i][j] = ((i - 1) * step + j - 1) % 17 end
  end
  return rows
end

local function multiply(a, b)
  local n = #a
  local c = matrix(n, 0)
  for i = 1, n do
    for j = 1, n do
      local sum = 0
      for k = 1, n do sum = sum + a[i][k] * b[k][j] end
      c[i][j] = sum
    end
  end
  return c
end

local function sort(a, low, high)
  if low >= high then return end
  local pivot, i, j = a[math.floor((low + high) / 2)], low, high
  while i <= j do
    while a[i] < pivot do i = i + 1 end
    while a[j] > pivot do j = j - 1 end
    if i <= j then
      a[i], a[j] = a[j], a[i]
      i, j = i + 1, j - 1
    end
  end
  sort(a, low, j)
  sort(a, i, high)
end

local numbers, seed, primes = {}, 1, 0
for i = 0, 19 do primes = primes + count_primes(1000000 + i) end
print(primes)
print(multiply(matrix(500, 3), matrix(500, 5))[124][322])
for i = 1, 1000000 do
  seed = seed * 16807 % 2147483647
  numbers[i] = seed
end
sort(numbers, 1, #numbers)
print(numbers[500001])
