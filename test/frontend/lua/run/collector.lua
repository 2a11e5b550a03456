-- RUN: %like-lua %s
require "show"
local function count(t) local n = 0 for _ in pairs(t) do n = n + 1 end return n end
local kept = {}
local values, keys, both = setmetatable({}, {__mode = "v"}), setmetatable({}, {__mode = "k"}), setmetatable({}, {__mode = "kv"})
local function fill()
  values[1], values[2], values.field, values.text, values.number = kept, {}, {}, ("s"):rep(50), 2.5e300
  keys[kept], keys[{}], keys.name, keys[math.maxinteger] = {}, 1, {}, {}
  both[kept], both[{}], both[1] = {}, kept, kept
  local cycle = {}
  keys[cycle] = {cycle}
  local link = keys[kept]
  for _ = 1, 5 do keys[link] = {} link = keys[link] end
  values.closure, values.thread = function() return link end, coroutine.create(print)
end
fill()
collectgarbage()
show(count(values), count(keys), count(both), values[1] == kept, values.text)

local order = {}
local function doomed(name) setmetatable({name}, {__gc = function(o) order[#order + 1] = o[1] end}) end
collectgarbage "stop"
for i = 1, 3 do doomed(i) end
collectgarbage "restart"
collectgarbage()
table.sort(order)
show(order)
local back
local function resurrect() values.back = setmetatable({{"inside"}}, {__gc = function(o) back = {o[1], values.back} end}) end
resurrect()
collectgarbage()
show(back)
local function failing() setmetatable({}, {__gc = function() error "ignored" end}) end
failing()
show(collectgarbage(), collectgarbage "isrunning", math.type(collectgarbage "count"))
try(collectgarbage, "unknown")
first = setmetatable({}, {__gc = function() print "at exit, second" end})
second = setmetatable({}, {__gc = function() print "at exit, first" end})
