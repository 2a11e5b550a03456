-- RUN: %like-lua %s
require "show"
local made = {}
for i = 1, 2 do made[#made + 1] = function() i = i + 10 return i end end
for _, v in ipairs {"a", "b"} do made[#made + 1] = function() return v end end
do
  local n = 0
  ::again::
  local fresh = n
  made[#made + 1] = function() fresh = fresh + 1 return fresh end
  n = n + 1
  if n < 3 then goto again end
end
repeat local last = #made > 7; made[#made + 1] = function() return last end until last
for _, f in ipairs(made) do show(f(), f()) end
for i = 1, 3 do
  for j = 1, 3 do
    if j == 2 then goto continue end
    if i == 3 then goto out end
    local product = i * j
    show(product)
    ::continue::
  end
end
::out::
for i = 1, 3 do show(i) i = "changed" end
local x = 1
local x = x + 1
do local x <const> = x * 2; show(x) end
show(x, nil and 1, false or nil, 0 and "zero is true", not nil, 1 or error())
local function sandboxed(_ENV) y = 5 return function() return y, x, print end end
show(sandboxed({})(), y)
do
  local _ENV = setmetatable({}, {__index = _G})
  z = 1
  show(z, _G.z)
end
-- The library can be replaced, even where its functions are inlined.
local function use(v) return math.floor(v), type(v), ("s"):len(), select("#", v) end
show(use(1.5))
local floor = math.floor
math.floor, string.len = function() return "floor" end, function() return "len" end
show(use(1.5))
local saved = ipairs
ipairs = function() return saved {"replaced"} end
for _, v in ipairs {1} do show(v) end
ipairs, math.floor = saved, floor
setmetatable(_G, {__index = function(_, k) return "no " .. k end, __newindex = function(_, k) show("new", k) end})
undeclared = 1
show(undeclared, "\65\x42\u{20AC}\z
   \'\
", [==[
]]]==], #"\0")
