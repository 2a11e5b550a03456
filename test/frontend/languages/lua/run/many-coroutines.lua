-- RUN: %like-lua %s --no-stress
-- Deep coroutines keep what their frames hold, on stacks of their own and on shared ones, and die when dropped.
local function descend(depth)
  if depth == 0 then
    local total = 0
    for round = 1, 4 do
      local young = {round}
      coroutine.yield()
      total = total + young[1]
    end
    return total
  end
  local held = {depth}
  return descend(depth - 1) + held[1]
end

for _, depth in ipairs {0, 40} do
  local threads, sum = {}, 0
  for i = 1, 1500 do threads[i] = coroutine.wrap(descend) end
  for round = 1, 5 do
    for _, thread in ipairs(threads) do sum = sum + (thread(depth) or 0) end
    collectgarbage(round == 2 and "collect" or "step")
    for i = 1, 20000 do threads.litter = {i} end
  end
  print(sum)
end

local dropped = setmetatable({}, {__mode = "k"})
for _ = 1, 200 do
  local thread = coroutine.create(descend)
  coroutine.resume(thread, 10)
  dropped[thread] = true
end
collectgarbage()
local left = 0
for _ in pairs(dropped) do left = left + 1 end
print(left < 10)
