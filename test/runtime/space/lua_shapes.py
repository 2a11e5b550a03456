"""The parts of Lua programs with a bounded live set; see shapes.py.

A local lives to the end of its scope, so each is overwritten before a long call.
"""

from shapes import Language

SUPPLIES = {
    "counter": "local made = 0\nlocal function supply() made = made + 1; return new_item(made) end",
    "wrap": "local supply = coroutine.wrap(function() for i = 1, math.huge do coroutine.yield(new_item(i)) end end)",
    "resume": """
local function produce(i) coroutine.yield(new_item(i)); return produce(i + 1) end
local producer = coroutine.create(produce)
local function supply() return select(2, coroutine.resume(producer, 1)) end""",
    "abandoned coroutines": """
local made = 0
local function supply()
  made = made + 1
  return coroutine.wrap(function(item) coroutine.yield(item) end)(new_item(made))
end""",
    "cache": """
local cache, made = {}, 0
local function supply()
  made = made + 1
  cache["k" .. made], cache["k" .. made - 20] = new_item(made), nil
  return cache["k" .. made]
end""",
    "weak cache": """
local cache, made = setmetatable({}, {__mode = "k"}), 0
local function supply()
  made = made + 1
  local item = new_item(made)
  cache[item] = {item}
  return item
end""",
    "errors": """
local made = 0
local function supply() made = made + 1; return select(2, pcall(error, new_item(made))) end""",
}

CHAINS = {
    "queue": """
local last
local function add() last.link = {item = supply()}; last = last.link end
local function start() last = {item = supply()}; local first = last; add(); add(); return first end
local function item(node) return node.item end
local function next(node) add(); return node.link end""",
    "stream": """
local function start() return {supply(), start} end
local function item(node) return node[1] end
local function next(node) node[2] = node[2](); return node[2] end""",
    "closures": """
local function start()
  local own, link = supply(), nil
  return function(moves) if not moves then return own end; link = link or start(); return link end
end
local function item(node) return node(false) end
local function next(node) return node(true) end""",
    "__index": """
local lazy = {}
local function start() return setmetatable({item = supply()}, lazy) end
function lazy.__index(node, key) node[key] = start(); return node[key] end
local function item(node) return node.item end
local function next(node) return node.link end""",
}

WALKS = {
    "for": """
local function walk(s, n)
  local sum = 0
  for _ = 1, n do sum = sum + item(s)[1]; s = next(s) end
  return sum
end""",
    "tail calls": """
local pong
local function ping(s, n, sum) if n == 0 then return sum end; return pong(n, sum + item(s)[1], 1, 2, next(s)) end
function pong(n, sum, a, b, s) return ping(s, n - (b - a), sum) end
local function walk(s, n) return ping(s, n, 0) end""",
    "iterator": """
local function walk(s, n)
  local sum = 0
  for x in function() if n > 0 then local x = item(s)[1]; s, n = next(s), n - 1; return x end end do sum = sum + x end
  return sum
end""",
    "coroutine": """
local function walk(s, n)
  local take = coroutine.wrap(function(node) while true do coroutine.yield(item(node)[1]); node = next(node) end end)
  local sum = take(s)
  s = nil
  for _ = 2, n do sum = sum + take() end
  return sum
end""",
    "object": """
local Cursor = {}
Cursor.__index = Cursor
function Cursor:take() local x = item(self.at)[1]; self.at = next(self.at); return x end
local function walk(s, n)
  local cursor, sum = setmetatable({at = s}, Cursor), 0
  s = nil
  repeat sum, n = sum + cursor:take(), n - 1 until n == 0
  return sum
end""",
}


def handing_over(call):
    """TAKE gives the node and forgets it."""
    return """
local function OUTER(s, n)
  local function take() local node = s; s = nil; return node end
  return 0 + """ + call.replace("TAKE", "take()") + "\nend"


CALLS = {
    "tail": "local function OUTER(s, n) return INNER(s, n) end",
    "varargs": "local function OUTER(...) return INNER(...) end",
    "nested": handing_over("INNER(TAKE, n)"),
    "unknown callee": handing_over("({INNER})[1 + 1 // n](TAKE, n)"),
    "pcall": handing_over("select(2, pcall(INNER, TAKE, n))"),
    "wrap": handing_over("coroutine.wrap(INNER)(TAKE, n)"),
    "resume": handing_over("select(2, coroutine.resume(coroutine.create(INNER), TAKE, n))"),
    "__call": handing_over("setmetatable({}, {__call = function(_, s) return INNER(s, n) end})(TAKE)"),
    "unpack": handing_over("INNER(table.unpack({TAKE, n}))"),
}

LANGUAGE = Language(
    ".lua", SUPPLIES, CHAINS, WALKS, CALLS,
    opening='local seed, count = io.read("n", "n")\n',
    program="""
local function program()
local function new_item(i) return {i, string.rep("12345678", BALLAST)} end
DEFINITIONS
print(OUTER(start(), count))
end
if seed == SEED then program() end
""")
