-- Functions as values: map and fold, a chain of compositions, and continuations.
local function map(f, xs) return xs and { f(xs[1]), map(f, xs[2]) } end
local function fold(f, sum, xs) if xs then return fold(f, f(sum, xs[1]), xs[2]) end return sum end
local function up_to(n, xs) if n == 0 then return xs end return up_to(n - 1, { n, xs }) end
local function compose(f, g) return function(x) return f(g(x)) end end
local function adder(n) return function(x) return x + n end end

local function fib(n, k)
  if n < 2 then return k(n) end
  return fib(n - 1, function(a) return fib(n - 2, function(b) return k(a + b) end) end)
end

local numbers, total = up_to(1000, nil), 0
for round = 0, 3999 do
  local chain = fold(function(f, n) return compose(adder(n), f) end, adder(round), numbers)
  total = fold(function(sum, x) return sum + x end, chain(total), map(function(x) return x * round end, numbers)) % 1000003
end
print(total)
print(fib(32, function(x) return x end))
