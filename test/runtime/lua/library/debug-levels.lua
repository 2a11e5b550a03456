-- REQUIRES: lua
-- RUN: %like-lua %s
local function describe(info)
  print(info.what, info.currentline, info.linedefined, info.lastlinedefined, info.nups, info.nparams, info.isvararg,
    info.istailcall, info.namewhat, info.name)
end
local function caller() describe(debug.getinfo(2)) return 0 end
local function named(a, b, ...) caller() end
local function replaced() return named() end
named()
replaced()
pcall(caller)
print((function(n) return n == 0 and 1 or n * debug.getinfo(1, "f").func(n - 1) end)(5))
print(debug.getinfo(1, "S").source == "@" .. arg[0], debug.getinfo(named, "S").short_src == arg[0])

-- Metamethods, iterators and objects that are called.
local object = setmetatable({}, { __index = named, __add = named, __call = named, __len = named, __close = named })
local _ = object.x, object + 1, #object, object()
do local _ <close> = object end
for _ in named do end

-- A library function does not take the place of the function that tail-calls it.
local function info() return debug.getinfo(1) end
describe(info())
describe((function() return info() end)())
local function frames(text) print((text:gsub("[%w/]*/", ""):gsub("\n[^\n]*in main chunk.*", ""))) end
function global_function() return select(2, xpcall(string.rep, debug.traceback)) .. "" end
local function protected() return xpcall(function() return error("stop", 0) end, debug.traceback) end
frames((function() return global_function() end)())
frames(select(2, protected()))
frames(select(2, xpcall(function() return missing() end, debug.traceback)))
local function deep(n) if n == 0 then return debug.traceback() end return (deep(n - 1)) end
frames(coroutine.wrap(deep)(21))
frames(coroutine.wrap(deep)(22))

-- Another coroutine.
local function wait() return coroutine.yield() end
local thread = coroutine.create(function() wait() end)
coroutine.resume(thread)
for level = 0, 2 do describe(debug.getinfo(thread, level)) end
print(debug.getinfo(thread, 1, "f").func == wait, debug.getinfo(thread, 3))
frames(debug.traceback(thread))

local function sample(a)
  local b = a

  if b then
    print(b)
  end
end
local lines = {}
for line in pairs(debug.getinfo(sample, "L").activelines) do lines[#lines + 1] = line end
table.sort(lines)
print(table.concat(lines, " "), debug.getinfo(print, "L").activelines)
