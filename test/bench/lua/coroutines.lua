-- Switching: a pipeline of generators, and many coroutines that take turns.
local function numbers(count)
  return coroutine.wrap(function() for i = 1, count do coroutine.yield(i) end end)
end

local function doubled(source)
  return coroutine.wrap(function() for n in source do coroutine.yield(2 * n) end end)
end

local sum = 0
for n in doubled(numbers(3000000)) do sum = sum + n end

local workers = {}
for i = 1, 100000 do
  workers[i] = coroutine.create(function(step) while true do step = step + coroutine.yield(step % 7) end end)
end
for round = 1, 20 do
  for i = 1, #workers do sum = sum + select(2, coroutine.resume(workers[i], round)) end
end
print(string.format("%d", sum))
