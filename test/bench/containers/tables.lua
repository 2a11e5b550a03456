-- Times each operation on tables of the size that it reads, for `tools/bench --containers`.
local size = io.read("n")
local rounds = 450000 // size -- so that each size does as much work, and collects as often

local function timed(name, operation, action)
  local started = os.clock()
  action()
  print(string.format("Lua: %s, %s: %.1f", name, operation, (os.clock() - started) * 1e6))
end

local function delete_by_pairs(t)
  for key in pairs(t) do t[key] = nil end
end

local function delete_by_next(t)
  for _ = 1, size do t[next(t)] = nil end
end

local function delete_by_length(t)
  for _ = 1, size do t[#t] = nil end
end

-- Takes the oldest key out and puts a new one in, until all have changed; then takes those out.
local function delete_as_queue(t)
  for i = 1, size do t[i], t[size + i] = nil, i end
  for i = 1, size do t[size + i] = nil end
end

local function measure(name, key_of, delete)
  local keys = {}
  for i = 1, size do keys[i] = key_of(i) end
  for _ = 1, rounds do
    local t, copy, sum = {}, {}, 0
    local function fill() for i = 1, size do t[keys[i]] = i end end
    timed(name, "fill", fill)
    timed(name, "copy", function() for key, value in pairs(t) do copy[key] = value end end)
    timed(name, "iterate", function() for _, value in pairs(copy) do sum = sum + value end end)
    timed(name, "delete", function() delete(t) end)
    assert(sum == size * (size + 1) // 2 and next(t) == nil)
    timed(name, "refill", fill)
  end
end

local padding = ("-"):rep(80)
measure("list", function(i) return i end, delete_by_length)
measure("list filled backwards", function(i) return size + 1 - i end, delete_by_pairs)
measure("queue", function(i) return i end, delete_as_queue)
measure("multiples of 2^32", function(i) return i << 32 end, delete_by_pairs)
measure("floats", function(i) return i + 0.5 end, delete_by_pairs)
measure("strings", function(i) return "key" .. i end, delete_by_pairs)
measure("strings deleted by next", function(i) return "key" .. i end, delete_by_next)
measure("long strings", function(i) return padding .. i .. padding end, delete_by_pairs)
measure("tables", function() return {} end, delete_by_pairs)
