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

local chain, head = setmetatable({}, {__mode = "k"}), {}
local function lengthen(link) for _ = 1, 300 do chain[link] = {next = {}} link = chain[link].next end end
lengthen(head)
lengthen {}
collectgarbage()
show(count(chain), chain[head] ~= nil)

-- A long key's hash is remembered by its address, which a later string may get.
local by_long_key, found = {}, 0
for i = 1, 20 do by_long_key[("x"):rep(100) .. i] = i end
for i = 1, 20 do collectgarbage() found = found + by_long_key[("x"):rep(100) .. i] end
show(found)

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
