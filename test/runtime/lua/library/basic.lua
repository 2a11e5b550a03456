-- REQUIRES: lua
-- RUN: %like-lua %s
require "show"
show(_VERSION, _G._G == _G, _G.print == print, type(arg), #arg)
print()
print(1, 2.0, "three", nil, true, setmetatable({}, {__tostring = function() return "object" end}))
show(warn("@off"), warn("not", " shown"))
try(warn)
try(warn, "a", {})

show(type(nil), type(false), type(1), type(""), type({}), type(type), type(io.stdout), type(coroutine.running()))
show(tostring(nil), tostring(-0.0), tostring(1e15), tostring(1e100), tostring(math.mininteger), tostring("a"))
show(tonumber("0x10"), tonumber(" 1e1 "), tonumber("1 2"), tonumber(""), tonumber({}), tonumber(2.5))
show(tonumber("zZ", 36), tonumber(" -101 ", 2), tonumber("+7", 8), tonumber("8", 8), tonumber("-", 10), tonumber("1!", 10))
try(tonumber, "1", 37)
show(select("#"), select("#", nil, nil), select(2, "a", "b", "c"))
show(select(-1, "a", "b"))
show(select(9, "a"))
try(select, -3, "a")

local metatable = {__index = function() return "inherited" end, __len = function() return 9 end,
                   __eq = function() return true end, __newindex = function() error "not raw" end}
local object, other = setmetatable({1, 2}, metatable), setmetatable({}, metatable)
show(getmetatable(object) == metatable, getmetatable({}), getmetatable("").__index == string)
show(object.x, rawget(object, "x"), #object, rawlen(object), rawlen("abc"), object == other, rawequal(object, other))
show(rawequal(1, 1.0), rawset(object, "x", 5) == object, rawget(object, "x"))
try(rawset, {}, nil, 1)
try(rawset, {}, 0 / 0, 1)
local protected = setmetatable({}, {__metatable = "mine"})
show(getmetatable(protected))
try(setmetatable, protected, {})
try(setmetatable, {}, 1)
try(setmetatable, {})

show(next({}))
show(next({x = 1}))
show(next({10, 20}, 1))
try(next, {}, "absent")
local copy = {}
for key, value in pairs {10, 20, [0] = 0, x = 30, [true] = 40, [2.5] = 50} do copy[key] = value end
show(copy)
show(pairs(setmetatable({}, {__pairs = function() return 1, 2 end})))
for index, value in ipairs {"a", "b", nil, "d"} do show(index, value) end

show(assert(1, "unused", 3))
try(assert, false)
try(assert, nil, {code = 1})
try(function() error("with its place") end)
try(function() error("without it", 0) end)
show(pcall(function(...) return ... end, 1, 2, 3, 4, 5))
show(xpcall(error, function(message) return "handled " .. message end, "fault"))
show(xpcall(math.max, print, 1, 2))

local weak = setmetatable({}, {__mode = "k"})
;(function() for i = 1, 100 do weak[{}] = i end end)()
show(collectgarbage(), collectgarbage("count") > 0)
local left = 0
for _ in pairs(weak) do left = left + 1 end
show(left < 50)
show(collectgarbage("stop"), collectgarbage("isrunning"), collectgarbage("restart"), collectgarbage("isrunning"))
collectgarbage("incremental")
show(collectgarbage("setpause", 100), collectgarbage("setpause", 200), collectgarbage("setstepmul", 200))
show(collectgarbage("generational"), collectgarbage("incremental"))
try(collectgarbage, "never")

show(load("return 1 + ...")(2), load("return x", "name", "t", {x = 7})())
show(load("return 1", "name", "b"))
local pieces = {"return ", "4", "2"}
show(load(function() return table.remove(pieces, 1) end)())
try(load, function() error("no more", 0) end)
local file = assert(io.open("chunk.txt", "w"))
file:write("\xef\xbb\xbf#!first line\nreturn x, ...")
file:close()
show(loadfile("chunk.txt", "t", {x = 1})(2))
x = "global"
show(dofile("chunk.txt"))
show(loadfile("absent.txt"))
try(dofile, "absent.txt")
show(require "string" == string)
