-- REQUIRES: lua
-- RUN: %like-lua %s
require "show"
local main, is_main = coroutine.running()
show(is_main, coroutine.status(main), coroutine.isyieldable())
local thread = coroutine.create(function(a, b)
  show(coroutine.status(main), coroutine.isyieldable(), select(2, coroutine.running()))
  show(coroutine.yield(a + b, 2, 3, 4, 5))
  return "done"
end)
show(coroutine.status(thread), coroutine.resume(thread, 1, 2))
show(coroutine.resume(thread, "x", "y"))
show(coroutine.status(thread), coroutine.resume(thread))
try(coroutine.yield)

local count = coroutine.wrap(function() for i = 1, 2 do coroutine.yield(i) end error "over" end)
show(count(), count())
try(count)

thread = coroutine.create(function()
  local _ <close> = setmetatable({}, {__close = function() print "closed" end})
  coroutine.yield()
end)
coroutine.resume(thread)
show(coroutine.close(thread), coroutine.status(thread))
thread = coroutine.create(error)
show(coroutine.resume(thread, "fault"))
show(coroutine.close(thread))
try(coroutine.close, main)
