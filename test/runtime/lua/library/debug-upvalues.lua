-- REQUIRES: lua
-- RUN: %like-lua %s
local function check()
  local function upvalues(f)
    local names = {}
    for i = 1, debug.getinfo(f, "u").nups do names[i] = debug.getupvalue(f, i) end
    return table.concat(names, " ")
  end

  -- They are numbered in the order of the text, and a compile-time constant is none.
  local a, b, c, t = 1, 2, 3, {}
  local limit <const> = -(1 << 4) * 2
  local box <const> = {}
  print(upvalues(function() c, t[b], g = a, limit, box end))
  print(upvalues(function() return function() return b, print, a end, c end))
  print(upvalues(function() end), upvalues(upvalues), limit)
  print(select("#", debug.getupvalue(print, 1)), select("#", debug.getupvalue(upvalues, 0)))

  -- A variable that the text never assigns can be set, also one that names a function.
  local function double(n) return 2 * n end
  local function apply() return double(a) end
  print(apply(), debug.setupvalue(apply, 2, 10), apply(), a)
  print(debug.setupvalue(apply, 1, function(n) return n, "and more" end), apply())
  print(double(4))
  print(select("#", debug.setupvalue(apply, 3, 0)))
  local function countdown(n) if n == 0 then return "real" end return countdown(n - 1) end
  local real = countdown
  debug.setupvalue(countdown, 1, setmetatable({}, { __call = function() return "other" end }))
  print(real(0), real(5))

  -- Sharing and joining.
  local function counter()
    local n = 0
    return function() n = n + 1 return n end, function() return n end
  end
  local step, read = counter()
  local other_step, other_read = counter()
  print(debug.upvalueid(step, 1) == debug.upvalueid(read, 1), debug.upvalueid(step, 1) == debug.upvalueid(other_read, 1))
  debug.upvaluejoin(other_read, 1, step, 1)
  print(step(), step(), other_step(), other_read(), debug.upvalueid(step, 2))
  print(pcall(debug.upvaluejoin, step, 2, read, 1))
  print(pcall(debug.upvaluejoin, step, 1, print, 1))

  -- One function gets globals of its own, even while it runs.
  local function moves()
    local globals = { print = print, where = "inside" }
    debug.upvaluejoin(debug.getinfo(1, "f").func, 1, function() return globals end, 1)
    print(where)
  end
  moves()
  print(where)
end
check()
print((debug.getupvalue(debug.getinfo(1, "f").func, 1)))
print((debug.getupvalue(load("return 1"), 1)))

-- A call that the compiler takes for one of a local function still reaches whatever the variable holds.
local function pair(x, y) return x, y end
local function use() local first, second = pair(1) print(first, second, (pair(1, 2, 3))) return pair(4) end
print(use())
debug.setupvalue(use, 1, function(...) return select("#", ...), "other" end)
print(use())
pair = 1
print(pcall(use))
print(debug.upvalueid(("x"):gmatch "x", 1) ~= nil, debug.upvalueid(print, 1))

local iterator = ("text"):gmatch("x")
print(type(debug.upvalueid(iterator, 1)), debug.getupvalue(iterator, 1))
