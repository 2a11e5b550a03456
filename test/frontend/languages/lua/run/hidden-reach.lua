-- RUN: %like-lua %s
-- Each program gets at a part of the library by a way that its words do not show.
----- computed-loader.lua
print(_ENV["lo" .. "ad"]("return " .. 1 + 1)())
----- loader-among-modules.lua
print(package.loaded["_" .. "G"][("daol"):reverse()]("return " .. 3)())
----- globals-as-module.lua
local include = require
local _ENV = include "_G"
for name, f in pairs(_ENV) do
  if name:find "^l..d$" then print(f("return " .. 4)()) end
end
----- growing-text.lua
local text = "return 1"
text = text .. "0"
print(load(text)())
for i = 1, 2 do print(pcall(load("error 'here'", "=part" .. i))) end
----- names-that-look-alike.lua
local long = ("a"):rep(70)
local text = "return debug.getinfo(1, 'S').source"
print(load("return debug.getinfo(1, 'S').source", "=name")(), load(text, "@name")(), load(text, long)())
----- changed-module-name.lua
local name = "table"
name = os.tmpname()
assert(io.open(name, "w")):write("return 'from a file'"):close()
package.path = "?"
print((require(name)))
os.remove(name)
----- computed-event.lua
local v = setmetatable({}, {[("lum__"):reverse()] = function() return "product" end})
print(v * 2)
----- event-of-strings.lua
getmetatable("")[("dom__"):reverse()] = string.format
print("%03d" % 7)
----- dump-through-metatable.lua
print(type(getmetatable("").__index["du" .. "mp"](function() end)))
----- computed-finaliser.lua
local guard = setmetatable({}, {[("cg__"):reverse()] = function() print "finalised" end})
local function hold()
  local held = guard
  guard = nil
  collectgarbage()
  print "held"
end
hold()
----- waiting-in-metamethod.lua
local done = false
local source = setmetatable({}, {__index = function() return {} end, __unm = function() return {} end})
local function arm() done = false setmetatable({}, {__gc = function() done = true end}) end
coroutine.wrap(arm)()
repeat local _ = source.item until done
coroutine.wrap(arm)()
repeat local _ = -source until done
local count = 0
local maker = setmetatable({}, {__len = function()
  if count == 0 then setmetatable({}, {__gc = function() count = count + 1 end}) end
  return count
end})
for _ = 1, 1e7 do
  if #maker > 0 then break end
end
print(count > 0)
----- measured-memory.lua
local function measure()
  local before = collectgarbage "count"
  local large = {}
  for i = 1, 200000 do large[i] = i end
  collectgarbage()
  print(collectgarbage "count" - before > 1000)
end
measure()
----- error-as-default.lua
local function check(raise) (raise or error)("blames the caller", 2) end
print(pcall(function() check() end))
----- level-in-variable.lua
local function blame(message, level) return message, level end
local function check() error(blame("blames the caller", 1 + 1)) end
print(pcall(function() check() end))
----- level-as-float.lua
local function check() error("blames the caller", 2.0) end
print(pcall(function() check() end))
----- level-from-replaced-format.lua
local function check() error(("blames the caller"):format()) end
local library = string
function library.format(message) return message, 1 + 1 end
print(pcall(function() check() end))
----- level-from-replaced-local.lua
local show = tostring
local function check() error(show "blames the caller") end
show = function(message) return message, 1 + 1 end
print(pcall(function() check() end))
