-- REQUIRES: lua
-- RUN: %like-lua %s
-- Levels are right in a program that cannot reach upvalues, whose functions are known and called directly.
local limit <const> = 2
local count = 0

local function show(level)
  local info = debug.getinfo(level, "Slnut")
  print(info.what, info.name, info.namewhat, info.currentline, info.linedefined, info.nups, info.istailcall)
end

local function leaf(n)
  count = count + n + limit
  show(2)
  show(3)
end

local function by_tail(n) return leaf(n) end

local function outer(n)
  local function inner() leaf(n) end
  inner()
  by_tail(n)
end

outer(1)
show(2)
print(debug.getinfo(outer, "u").nups)

-- A function that is also a global goes by that name.
local function traced() print((debug.traceback():match "in (function '%a+')")) end
published = traced
traced()
