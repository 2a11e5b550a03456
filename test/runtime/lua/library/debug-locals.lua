-- REQUIRES: lua
-- RUN: lua5.4 %s > %t.expected
-- RUN: rhoc -i %s | diff %t.expected -
-- RUN: env RHO_GC_STRESS=1 rhoc -i %s | diff %t.expected -
-- RUN: rhoc --debug-library --verify --run %s | diff %t.expected -
-- debug.getlocal and debug.setlocal reach the locals that are in scope.

local function show(level)
  local found = {}
  for i = 1, math.huge do
    local name, value = debug.getlocal(level + 1, i)
    if not name then break end
    if name == "(for state)" then
      found[#found + 1] = name
    elseif name:sub(1, 1) ~= "(" then
      found[#found + 1] = name .. "=" .. (type(value) == "function" and "function" or tostring(value))
    end
  end
  print(table.concat(found, " "))
end

local function scopes(a, b)
  local folded <const> = 1
  do local gone = 2 end
  local a = a + folded
  for i = 1, 2 do
    local inner = i * 2
    if i == 2 then show(1) break end
  end
  for k, v in pairs { x = 1 } do show(1) end
  local function named() show(2) end
  named()
  local late = show(1)
end
scopes(1)

-- A local changes even if it looks constant, is a function, is a copy of another, or is captured.
local function changed()
  local n = 1
  local copy = n
  local function f() return "old" end
  local shared = "old"
  local function get() return shared end
  print(n, debug.setlocal(1, 1, 10), n, copy)
  debug.setlocal(1, 3, function() return "new", "more" end)
  debug.setlocal(1, 4, "new")
  print(get(), f())
  n, copy = copy, n + 1
  print(n, copy, debug.setlocal(1, 20, 0))
end
changed()

local function varargs(...)
  print(debug.getlocal(1, -2))
  print(debug.setlocal(1, -1, "x"), debug.getlocal(1, -3), ...)
end
varargs(1, 2)

-- A library function does not take its caller's place.
print((function(own) return debug.getlocal(1, 1) end)("kept"))

-- More coroutines than there are stacks, so that most are suspended on the heap.
local threads = {}
for i = 1, 20 do
  threads[i] = coroutine.create(function(box) coroutine.yield(); return box[1] end)
  coroutine.resume(threads[i], { 0 })
end
collectgarbage()
for i, thread in ipairs(threads) do debug.setlocal(thread, 1, 1, { i .. "!" }) end
for _ = 1, 1000 do local _ = {} end
for _, thread in ipairs(threads) do io.write(debug.getlocal(thread, 1, 1), select(2, coroutine.resume(thread)), " ") end
print()

print(debug.getlocal(scopes, 2), debug.getlocal(scopes, 3), debug.getlocal(print, 1))
print(pcall(debug.getlocal, 50, 1))
print(pcall(debug.setlocal, 1, 1))
