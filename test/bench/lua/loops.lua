-- Integer loops: the longest Collatz chain, and a sum of greatest common divisors.
-- LuaJIT has no `//`, so halving goes through `math.floor`.
local function longest_chain(limit)
  local best = 0
  for i = 1, limit - 1 do
    local n, steps = i, 0
    while n ~= 1 do
      if n % 2 == 0 then n = math.floor(n / 2) else n = 3 * n + 1 end
      steps = steps + 1
    end
    if steps > best then best = steps end
  end
  return best
end

local function sum_of_divisors(limit)
  local sum = 0
  for i = 1, limit - 1 do
    for j = 1, limit - 1 do
      local a, b = i, j
      while b ~= 0 do a, b = b, a % b end
      sum = sum + a
    end
  end
  return sum
end

print(longest_chain(500000))
print(sum_of_divisors(2500))
