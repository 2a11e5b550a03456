-- RUN: %like-lua %s
require "show"
local create, resume, yield, wrap, status = coroutine.create, coroutine.resume, coroutine.yield, coroutine.wrap, coroutine.status
local function drain(f)
  local co, n = create(f), 0
  repeat n = n + 1; show(resume(co, n, nil)) until status(co) == "dead"
  show(resume(co))
end
drain(function(...) show(yield(...)) show(yield()) return 1, 2, 3 end)
drain(function() return pcall(function() yield "in pcall"; error({yield()}) end) end)
drain(function() return xpcall(function() yield() error "late" end, function(e) return e .. "!" end) end)
drain(function()
  local function pause() return yield "metamethod" end
  local o = setmetatable({}, {__index = pause, __newindex = pause, __add = pause, __lt = pause, __concat = pause, __len = pause, __call = pause})
  o.x = 1
  return o.x, o + 1, o < o, "a" .. o .. "b", #o, o()
end)
drain(function() for i in function(_, i) yield "iterator" return not i or nil end do yield(i) end end)
drain(function() table.sort({1, 2, 3}, yield) end)
drain(function() return ("x"):gsub(".", function() show(coroutine.isyieldable()) yield() end) end)
drain(function() local t; return t.x end)
drain(yield)
drain(function()
  local outer = coroutine.running()
  show(status(outer), resume(outer))
  try(coroutine.close, outer)
  wrap(function() show(status(outer), resume(outer)) try(coroutine.close, outer) end)()
end)
try(yield)
show(coroutine.isyieldable(), select(2, coroutine.running()), coroutine.close(create(print)))
try(function() wrap(function() error "text" end)() end)
try(function() wrap(function() error {1} end)() end)
try(function() local f = wrap(show) f() f() end)
try(create) try(resume, 1) try(status)

-- More of them than there are stacks, each with locals that must survive.
local all, total = {}, 0
for i = 1, 40 do
  all[i] = wrap(function()
    local own, half = {i}, i / 2
    while true do pcall(function() own = {own[1] + yield(own[1] + half)} error "caught" end) end
  end)
end
for round = 1, 5 do
  for i = 1, 40 do total = total + all[i * 7 % 40 + 1](round) end
end
show(total)
local function chain(n)
  return wrap(function()
    if n == 0 then for i = 1, 3 do yield(i, "x") end return end
    for i, text in chain(n - 1) do yield(i + n, text .. n % 10) end
  end)
end
for i, text in chain(30) do show(i, text) end
