-- REQUIRES: lua
-- RUN: lua5.4 %s > %t.expected
-- RUN: rhoc -i %s | diff %t.expected -
-- RUN: rhoc --debug-library -O0 --verify --run %s | diff %t.expected -
-- Hooks get the events that lua5.4 gives them.

local function trace(mask, f, ...)
  local events = {}
  local function hook(event, line)
    events[#events + 1] = line or event .. ":" .. (debug.getinfo(2, "n").name or "?")
  end
  debug.sethook(hook, mask); pcall(f, ...); debug.sethook()
  print(table.concat(events, " "))
end

trace("l", function(n)
  local sum = 0
  for i = 1, n do sum = sum + i end
  for _, v in ipairs { 1, 2 } do
    sum = sum + v
  end
  while sum > 8 do
    sum = sum - 1
    if sum == 0 then
      break
    elseif sum < 0 then
      sum = 0
    end
  end
  repeat
    sum = sum + 1
  until sum > 9
  ::again::
  sum = sum + 1
  if sum < 12 then goto again end
  local t = {
    first = 1,
    second = math.max(sum,
      2),
  }
  return t
end, 3)

-- Library functions have events, also those that are usually inlined. Only a Lua function is tail-called.
local function leaf(x) return math.floor(x) end
local function middle(x) return leaf(x) end
trace("cr", function() middle(1.5); for _ in pairs { 1 } do end; collectgarbage() end)
trace("cr", function() local _ = setmetatable({}, { __index = function() return 1 end }).x; error "stop" end)
trace("cr", function() coroutine.wrap(function() coroutine.yield() end)() end)

-- Each coroutine has its own hook, which may be set while it is suspended.
local co = coroutine.create(function()
  coroutine.yield(); local x = 1
  coroutine.yield(x)
end)
coroutine.resume(co)
debug.sethook(co, print, "crl")
print(debug.gethook(), debug.gethook(co) == print, select(2, debug.gethook(co)))
print(coroutine.resume(co))
print(coroutine.resume(co))

-- An error leaves the hook, which then goes on working.
local stops = 0
for _, loop in ipairs { "while true do end", "repeat until false", "::a:: goto a", "for i = 1, math.huge do end",
  "local function f() return f() end f()" } do
  local chunk = load(loop)
  debug.sethook(function() stops = stops + 1; error("over budget", 0) end, "", 1000)
  print(pcall(chunk))
end
print(pcall(load "while true do end"))
debug.sethook()
print(stops, debug.gethook())

-- A count lasts about as long as in lua5.4.
local counted, sum = 0, 0
debug.sethook(function() counted = counted + 1 end, "", 100)
for i = 1, 1000 do sum = sum + i % 7 end
debug.sethook()
print(counted >= 30 and counted <= 50)

-- A finaliser has a name, and no hook is called in it.
local name, lines_seen = nil, {}
local function finaliser() name = debug.getinfo(1, "n").name end
debug.sethook(function(_, line) lines_seen[line] = true end, "l")
setmetatable({}, { __gc = finaliser })
repeat collectgarbage() until name
debug.sethook()
print(name, lines_seen[debug.getinfo(finaliser).linedefined])
print(debug.getupvalue(("subject"):gmatch ".", 1))

-- A hook cannot yield.
print(coroutine.resume(coroutine.create(function()
  debug.sethook(function() coroutine.yield() end, "l")
  return 1
end)))

-- A hook sees, and may change, arguments and results.
local function double_transferred()
  local info = debug.getinfo(2, "rf")
  if info.func ~= math.abs and info.func ~= table.pack and info.func ~= trace then return end
  for i = info.ftransfer, info.ftransfer + info.ntransfer - 1 do
    local _, value = debug.getlocal(2, i)
    if math.type(value) then debug.setlocal(2, i, 2 * value) end
  end
end
function trace(a, b) return a, b, a + b end
debug.sethook(double_transferred, "cr")
print(math.abs(-1), table.concat(table.pack(1, 2, 3, 4, 5, 6), " "), trace(1, 2))
debug.sethook()

print(pcall(debug.sethook, print))
print(pcall(debug.sethook, 1, "l"))
print(debug.setcstacklimit(1000))
