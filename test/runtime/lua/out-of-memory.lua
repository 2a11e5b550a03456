-- Running out of memory is an error that a program catches and goes on from, again and again.
-- RUN: %fresh && cc -shared -fPIC %S/api/probe.c -o probe.so
-- RUN: env LUA_CPATH='%t/?.so' RHO_HEAP_LIMIT=8M %run %s --no-stress | %exactly %s
----- caught.lua
local function chain() local list while true do list = {list} end end
local function array() local t = {} for i = 1, math.maxinteger do t[i] = i end end
local function doubling() local s = "x" while true do s = s .. s end end
local function huge() return ("x"):rep(1 << 30) end
local function buffer() return (("x"):rep(1e4):gsub(".", ("y"):rep(1e4))) end
local function threads()
  local all = {}
  while true do all[#all + 1] = coroutine.wrap(coroutine.yield) all[#all]() end
end
local function refused(ok, why) assert(not ok and why == "not enough memory", why) end
for _ = 1, 2 do
  for _, greedy in ipairs {chain, array, doubling, huge, buffer, threads} do
    refused(pcall(greedy))
    refused(xpcall(greedy, function() return "a handler is not called" end))
    refused(coroutine.resume(coroutine.create(greedy)))
    refused(pcall(coroutine.wrap(greedy)))
  end
end
print(#("x"):rep(2e6)) -- CHECK: 2000000
print(require("probe").protect(nil, chain)) -- CHECK: {{.*}}not enough memory{{.*}}4
print(pcall(function()
  local _ <close> = setmetatable({}, {__close = function(_, why) print("closed", why) end})
  chain()
end))
-- CHECK: closed not enough memory
-- CHECK: false not enough memory
----- kept.lua
local t, count = {}, 0
print(pcall(function() while true do t[-count] = count; count = count + 1 end end))
-- CHECK: false not enough memory
local found = 0
for key, value in pairs(t) do assert(key == -value); found = found + 1 end
print(found == count) -- CHECK: true
local list
for _ = 1, 50 do assert(not pcall(function() while true do list = {list} end end)) end
list = nil
local list2
assert(not pcall(function() while true do list2 = {list2} end end))
for i = 1, 1e5 do found = #(i .. " is garbage") end
print(found, #list2) -- CHECK: 17 1
----- uncaught.lua
local text = ("x"):rep(1 << 30)
-- CHECK: uncaught.lua:{{[0-9]+}}: not enough memory
-- CHECK: exit 1
