-- RUN: %like-lua %s
require "show"
local function resource(name, failure)
  return setmetatable({}, {__close = function(_, e) show("close", name, e) if failure then error(failure, 0) end end})
end
do local a <close>, n = resource "a", 1; local b <close> = resource "b"; local c <close> = false end
for i = 1, 3 do
  local r <close> = resource(i)
  if i == 1 then goto next elseif i == 2 then break end
  ::next::
end
show((function() local r <close> = resource "return"; return show "first" end)())
try(function() local a <close> = resource "a"; local b <close> = resource("b", "second"); error("first", 0) end)
try(function() local a <close> = resource "a"; local b <close> = resource("b", "on the way out"); return 1 end)
for _ in next, {1, 2}, nil, resource "loop" do break end
try(function() for _ in next, {1}, nil, resource "loop" do error("body", 0) end end)
repeat local r <close> = resource "repeat" until not show "condition"
show(xpcall(function() local r <close> = resource("x", "again"); error("e", 0) end, function(e) return e .. "!" end))
local co = coroutine.create(function() local a <close> = resource "a"; local b <close> = resource("b", "bad"); coroutine.yield() end)
coroutine.resume(co)
show(coroutine.close(co))
show(coroutine.status(co), coroutine.close(co))
co = coroutine.create(function() local r <close> = resource "failed"; error("e", 0) end)
show(coroutine.resume(co))
show(coroutine.close(co))
try(coroutine.wrap(function() local r <close> = resource "wrapped"; error("e", 0) end))
local step = coroutine.wrap(function()
  return pcall(function() local r <close> = setmetatable({}, {__close = function() coroutine.yield "closing" end}); error("e", 0) end)
end)
show(step()) show(step())
local last <close> = resource "main chunk"
