-- Prints the processor time of a call into C, in nanoseconds: the best of five runs. docs/lua-c-modules.md has the commands.
local callees = require "callees"
local empty, add, copy_field, greet, call_back = callees.empty, callees.add, callees.copy_field, callees.greet, callees.call_back
local counter, box = callees.counter, {width = 1}
local function same(x) return x end
local CALLS = 2000000

local function time(name, loop)
  local best = math.huge
  for _ = 1, 5 do
    local start = os.clock()
    loop()
    best = math.min(best, os.clock() - start)
  end
  print(("%-12s %5.1f"):format(name, best / CALLS * 1e9))
end

time("empty", function() for _ = 1, CALLS do empty() end end)
time("add", function() for i = 1, CALLS do add(i, 0.5) end end)
time("method", function() for _ = 1, CALLS do counter:count() end end)
time("copy_field", function() for _ = 1, CALLS do copy_field(box) end end)
time("greet", function() for _ = 1, CALLS do greet() end end)
time("call_back", function() for i = 1, CALLS do call_back(same, i) end end)
