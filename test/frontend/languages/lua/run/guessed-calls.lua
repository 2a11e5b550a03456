-- REQUIRES: lua
-- RUN: %like-lua %s
-- A call whose callee the debug library has replaced passes all the results of its last argument.
local function three() return 1, 2, 3 end
local function none() end
local function pair(a, b) return a, b end

local function use()
  print(pair(0, three()))
  print(pair(0, none()))
  print(pair(three()))
  print(pair(7, 8, three()))
  print(pair(0, pair(4, pair(5, three()))))
  return pair(9, three())
end

print(use())
for _, other in ipairs {function(...) return select("#", ...), ... end, setmetatable({}, {__call = select}), math.max} do
  print(debug.setupvalue(use, 2, other))
  if type(other) == "function" then print(use()) else print((pcall(use))) end
end

-- The callee is read before its arguments run.
local function first(a) return a end
local function caller(change) return first(change()) end
local function replace() debug.setupvalue(caller, 1, print) return "a", "b" end
print(caller(replace))
print(caller(replace))

-- So does a constructor take them all.
local function one(n) return n end
local function build() return {0, one(1)}, {one(one(nil))} end
for _, other in ipairs {one, three, none} do
  debug.setupvalue(build, 1, other)
  local list, nested = build()
  print(#list, #nested, table.unpack(list))
end
