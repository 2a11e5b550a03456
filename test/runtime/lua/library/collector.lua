-- RUN: %like-lua %s
print(collectgarbage("incremental", 150, 300), collectgarbage("setpause", 203), collectgarbage("setstepmul", 100))
print(collectgarbage("incremental", 0), collectgarbage("setpause", 200), collectgarbage("step", 100000))
print(pcall(collectgarbage, "step", "x"))
print(pcall(collectgarbage, "generational", 1, {}))

-- Small steps add up to a cycle, which finds an old object dead.
local ballast, weak = ("x"):rep(1 << 20), setmetatable({}, {__mode = "v"})
local function make_old() local object = {} weak[1] = object collectgarbage() return object ~= nil end
make_old()
local steps = 1
while not collectgarbage("step", 1) do steps = steps + 1 end
repeat until collectgarbage("step", 1)
print(steps > 1, weak[1], #ballast)

-- A step finds a young object dead, also in an old table.
print(collectgarbage "generational")
weak[1] = {}
collectgarbage "step"
print(weak[1])

-- A finaliser cannot use the collector.
local function doom()
  setmetatable({}, {__gc = function() print(collectgarbage(), collectgarbage "step", collectgarbage "count") end})
end
doom()
collectgarbage()

-- A large string counts at once.
local before = collectgarbage "count"
local large = ("x"):rep(5 << 20)
print(collectgarbage "count" - before > 4096, #large)
