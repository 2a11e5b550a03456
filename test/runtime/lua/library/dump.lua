#!/usr/bin/env lua
-- REQUIRES: lua
-- RUN: %like-lua %s
if ... == "again" then return "the main chunk" end
local function copy(f, strip, ...) return assert(load(string.dump(f, strip), "copy", "b", ...)) end
print(copy(debug.getinfo(1, "f").func)("again"))

-- Upvalues are fresh, and the first is the environment. Compile-time constants go with the function.
local count = 5
local text <const> = "a\0\t\"\\"
local number <const> = -0.1 * 3
local function sample(x, ...) return who, count, text, number, x, select("#", ...) end
print(copy(sample, false, { who = "copy", select = select })(1, 2, 3))
print(copy(function() return count end)() == _G, copy(copy(load("return ...")))(1, 2), copy(load(""))())
local object = { value = 7 }
function object:get() return self.value end
function object:add(n) return self.value + n end
print(copy(object.get)(object), copy(object.add)(object, 1))

-- Places stay as they were, unless the function is stripped.
local function fails(n)
  return n + {}
end
print(pcall(copy(fails), 1))
print(pcall(copy(fails, true), 1))
for _, f in ipairs { copy(load("return function() return x end", "=name")()), copy(copy(copy, true)) } do
  local info = debug.getinfo(f, "Su")
  print(info.source, info.short_src, info.linedefined, info.nups, (debug.getupvalue(f, 1)))
end

print(pcall(string.dump, print))
print(load(string.dump(sample), "copy", "t"))
print(load("return 1", "text", "b"))

local path = os.tmpname()
assert(io.open(path, "wb")):write("#! a comment\n", string.dump(function() return "from a file" end)):close()
print(dofile(path))
os.remove(path)

-- Every truncation is an error that says so.
local chunk = string.dump(sample)
for length = 1, #chunk - 1 do
  local f, message = load(chunk:sub(1, length))
  assert(not f and message:find("truncated"), length)
end
print(load(chunk:sub(1, 40)))
