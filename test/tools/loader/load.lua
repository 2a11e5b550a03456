-- REQUIRES: lua
-- RUN: %like-lua %s
local function compile(text, ...) return assert(load(text .. "", ...)) end

print(compile("return 1 + ...")(2), compile("local a, b = ... return b, a")(1, 2))
print(compile("return x", "name", "t", { x = 5 })())
local pieces = { "return ", "'from ", "pieces'" }
print(assert(load(function() return table.remove(pieces, 1) end))())

-- Fields that the compiled program has never named.
local made = compile("return { unheard = 1, x = 2, 3, [10] = 4 }")()
print(made["un" .. "heard"], made.x, made[1], made[10])

-- Loaded code changes what compiled code relies on.
local function area(r) return math.floor(r * r) end
print(area(1.5))
compile("math.floor = function() return 'mine' end; tostring = nil")()
print(area(1.5), tostring)
local vector = compile("return setmetatable({}, { ['_' .. '_mul'] = function() return 'product' end })")()
print(vector * 2)

-- Errors, levels and coroutines.
print(pcall(compile("local t = nil; return t.x", "=chunk")))
print(pcall(compile("error({ code = 1 })")) == false, select(2, pcall(compile("\n\nerror('here')", "@file.lua"))))
local blame = compile("return function() error('yours', 2) end")()
print(pcall(function() blame() end))
local generator = coroutine.wrap(compile("for i = 1, 3 do (...)(i) end return 'end'"))
print(generator(coroutine.yield), generator(), generator(), generator())
print(pcall(compile("local function f() return 1 + f() end f()")) == false)
print(compile("local n = ... ; local function f(i) if i == 0 then return 'out' end return f(i - 1) end return f(n)")(1e6))
compile("local x <close> = setmetatable({}, { __close = function() print 'closed' end })")()

for _, text in ipairs { "x =", "x = = 1", "for i = 1, 2 do", "if x then\n\nprint(1)", "x = 'open", "x = [[open", "x = 1e",
                        "return 1 2", "f(", "x = '\\q'", "x = '\\300'", "end", "local 1", "x x", "x = $", "\27Lua" } do
  print(load(text, "=s", "t"))
end

local path = os.tmpname()
local file = io.open(path, "w")
file:write("#!/usr/bin/lua\nreturn debug.getinfo(1, 'l').currentline, ...")
file:close()
print(dofile(path), loadfile(path)("argument"))
package.path = path:gsub("[^/]*$", "?")
print((require(path:match("[^/]*$"))))
os.remove(path)
print(loadfile("no such file"))
print(pcall(dofile, "no such file"))
