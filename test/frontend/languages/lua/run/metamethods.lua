-- RUN: %like-lua %s
require "show"
local meta = {}
for name in ("add sub mul div mod pow idiv band bor bxor shl shr unm bnot concat len call"):gmatch("%S+") do
  meta["__" .. name] = function(a, b) return name .. ":" .. type(a) .. "," .. type(b), "second" end
end
local o = setmetatable({}, meta)
for _, pair in ipairs { {o, 1}, {1.5, o}, {"2", o}, {o, "x"}, {o, o} } do
  local a, b = pair[1], pair[2]
  show(a + b, a - b, a * b, a / b, a % b, a ^ b, a // b, a & b, a | b, a ~ b, a << b, a >> b, a .. b)
end
show(-o, ~o, #o, "a" .. "b" .. o, o .. 1 .. 2, o(1))
local sum = 0
for i = 1, 3 do sum = (i == 3 and o or i) * 2 end
show(sum)

local order = {__lt = function() show "lt" return 1 end, __le = function() show "le" end, __eq = function() show "eq" return "" end}
local p, q = setmetatable({}, order), setmetatable({}, order)
show(p < q, p <= q, p > 1, 1 >= p, p == q, p ~= q, p == p, p == 1, {} == p, rawequal(p, q))
order.__le = nil
try(function() return p <= q end)

local base = {inherited = 1, [1] = "one"}
local child = setmetatable({}, {__index = setmetatable({}, {__index = base})})
show(child.inherited, child[1], child.absent, rawget(child, 1))
base.absent, child.inherited = 2, false
show(child.absent, child.inherited)
child.inherited = nil
show(child.inherited)
local log = setmetatable({1, x = 1}, {__newindex = function(t, k, v) show("set", k, v) rawset(t, k, v) end})
for _ = 1, 2 do log.x = 2 log.y = 3 log[1] = 4 log[2] = 5 log.x = nil log[1] = nil end
local store = {}
setmetatable({}, {__newindex = store}).k = 1
show(store)

-- A metatable can change after it has been used.
local late = {}
local user = setmetatable({}, late)
for i = 1, 3 do
  show(user.x, #user)
  late.__index, late.__len = i == 1 and function(_, k) return k end or nil, i == 1 and function() return 9 end or nil
end
local loop = {}
setmetatable(loop, {__index = loop, __newindex = loop})
try(function() return loop.x end)
try(function() loop[1] = 1 end)
show(setmetatable({}, {__call = setmetatable({}, {__call = function(...) return select("#", ...) end})})(1, 2))
show(tostring(setmetatable({}, {__tostring = function() return "named" end})))
try(tostring, setmetatable({}, {__tostring = function() return {} end}))
show(tostring(setmetatable({}, {__name = "Point"})):match("^Point: 0x"))
try(function() return setmetatable({}, {__name = "Point"}) < 1 end)
local locked = setmetatable({}, {__metatable = "locked"})
show(getmetatable(locked), pcall(setmetatable, locked, {}))
for k, v in pairs(setmetatable({}, {__pairs = function() return next, {a = 1} end})) do show(k, v) end
for i, v in ipairs(setmetatable({}, {__index = function(_, i) return i < 3 and i * 2 or nil end})) do show(i, v) end

-- The other types have one metatable each.
getmetatable("").__mod = function(a, b) return a:format(b) end
getmetatable("").__call = string.sub
show("%03d" % 7, ("hello")(2, 3))
debug.setmetatable(0, {__index = math, __len = function(n) return n end})
debug.setmetatable(nil, {__index = function(_, k) return k end})
debug.setmetatable(print, {__add = function() return "sum" end})
show((2.5):floor(), #7, (nil).field, show + 1)
