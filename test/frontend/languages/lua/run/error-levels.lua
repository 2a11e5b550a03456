-- RUN: %like-lua %s
require "show"
local function fail(level) error("level " .. level, level) end
local function middle(level)
  fail(level)
end
local function outer(level)
  middle(level)
end
for level = 0, 5 do try(outer, level) end
local strict = setmetatable({}, {__index = function(_, k) error("no " .. k, 2) end, __newindex = function() error("fixed", 2) end,
  __add = function() error("sum", 2) end, __lt = function() error("order", 2) end, __concat = function() error("text", 2) end})
try(function() return strict.x end)
try(function() strict[1] = 1 end)
try(function() return strict + 1 end)
try(function() return strict < 1 end)
try(function() return strict .. "" end)
try(function() for _ in function() error("iterator", 2) end do end end)
try(function() table.sort({1, 2, 3}, function() error("in sort", 2) end) end)
try(function() coroutine.wrap(middle)(2) end)

local function where(level)
  local info = debug.getinfo(level, "Sln")
  return info and {info.short_src == arg[0], info.source == "@" .. arg[0], info.currentline, info.what, info.linedefined, info.name, info.namewhat}
end
function global() show(where(1), where(2), where(3), where(50)) end
global()
local info = debug.getinfo(where)
show(info.linedefined, info.lastlinedefined, info.nparams, info.isvararg, info.func == where, debug.getinfo(print).what)
local function frames(text) return (text:gsub("\n\t%[C%]: in %?$", "")) end
local object = {}
function object:method() print(frames(debug.traceback("message"))) end
local function caller() object:method() end
caller()
show(debug.traceback(object) == object, debug.traceback("text", 50))
local co = coroutine.create(function() middle(1) end)
coroutine.resume(co)
local function places(text) return (text:gsub("\n\t%[C%][^\n]*", ""):gsub(" in [^\n]*", "")) end
show(places(debug.traceback(co, "failed")))
co = coroutine.create(function()
  coroutine.yield()
  return object.absent.field
end)
for _ = 1, 2 do
  coroutine.resume(co)
  show(places(debug.traceback(co)))
end
show(coroutine.close(co))
show(debug.traceback(co))

-- A message handler sees where an operation failed.
for _, f in ipairs {
  function() return object.absent.field end,
  function() return 1 + object end,
  function() object.absent() end,
  function() string.rep() end,
  function() error "raised" end,
} do
  show(places(select(2, xpcall(f, debug.traceback))))
end
show(xpcall(function() return object < 1 end, function() return debug.getinfo(2, "l").currentline end))
show(xpcall(function() object:absent() end, function() return debug.getinfo(2, "l").currentline end))
