"""Random operations on Lua tables. lua5.4 says what each must give, but for the order of traversal and for `#`."""

from lua_oracle import compare_random

# The operations are data, so that there can be many. Fields that the program names have a place of their own.
INTERPRETER = """
local objects = {{}, {}, print, function() end, true, false, coroutine.create(print)}
local names = {}
for i, object in ipairs(objects) do names[object] = "object" .. i end
local function key(word)
  local kind, rest = word:sub(1, 1), word:sub(2)
  return kind == "n" and tonumber(rest) or kind == "s" and rest or objects[tonumber(rest)]
end
local t, list = {}, {}
local run = {}
function run.new(n)
  t = select(n, {}, {1, 2, 3}, {f1 = 1, f2 = 2}, {1, nil, 3, f3 = 0, [9] = 9}, setmetatable({}, {__mode = "k"}))
end
function run.set(k, v) t[k] = v end
function run.get(k) print(t[k], rawget(t, k)) end
function run.fill(from, to, step) for i = from, to, step do t[i] = i end end
function run.clear(from, to, step) for i = from, to, step do t[i] = nil end end
function run.words(from, to, value) for i = from, to do t["f" .. i] = value end end
function run.write(n, v) setters[n](t, v) end
function run.read(n) print(getters[n](t)) end
function run.border() print((#t == 0 or t[#t] ~= nil) and t[#t + 1] == nil) end
function run.collect() collectgarbage() end
function run.walk(modulus)
  local seen = {}
  for k, v in pairs(t) do
    seen[#seen + 1] = (names[k] or k) .. "=" .. v
    t[k] = v % modulus ~= 0 and v + 1 or nil
  end
  table.sort(seen)
  print(table.concat(seen, " "))
end
function run.prune(modulus)
  local k, v = next(t)
  while k ~= nil do
    if v % modulus == 0 then t[k] = nil end
    k, v = next(t, k)
  end
end
function run.push(n) for i = 1, n do list[#list + 1] = i end end
function run.pop(n) for _ = 1, math.min(n, #list) do list[#list] = nil end end
function run.insert(n) table.insert(list, n % (#list + 1) + 1, n) end
function run.remove(n) print(table.remove(list, n % (#list + 1) + 1), #list, table.concat(list, " ", 1, #list // 8)) end
for name, rest in script:gmatch("(%a+)([^\\n]*)") do
  local arguments = {}
  for word in rest:gmatch("%S+") do arguments[#arguments + 1] = key(word) end
  run[name](table.unpack(arguments))
end
"""
FIELDS = 40


def key(rng):
    return rng.choice([f"n{rng.randint(-2, 20)}", f"n{rng.randint(0, 300)}", f"n{rng.randint(-4, 40) / 2}",
                       f"n{rng.choice([2 ** 62, 2 ** 62 - 1, 2 ** 63 - 2, 2.0 ** 62, 1e100, -0.0, 2 ** 32])}",
                       f"sf{rng.randint(1, 2 * FIELDS)}", f"s{rng.randint(1, 3)}", f"o{rng.randint(1, 7)}"])


def operation(rng):
    value = rng.choice([f"n{rng.randint(1, 99)}"] * 2 + [""])
    low, high = sorted(rng.randint(0, rng.choice([10, 70, 300])) for _ in range(2))
    span = rng.choice([f"n{low} n{high} n1", f"n1 n{high} n1", f"n{high} n{low} n-1", f"n{low} n{high} n3"])
    field = rng.randint(1, FIELDS)
    return rng.choice([f"set {key(rng)} {value}"] * 12 + [f"get {key(rng)}"] * 6 + [f"write n{field} {value}"] * 5 + [
        f"read n{field}", f"read n{field}", f"fill {span}", f"clear {span}", f"words n{low} n{low + field} {value}",
        "border", "border", f"walk n{rng.randint(2, 9)}", f"prune n{rng.randint(1, 3)}",
        f"push n{field}", f"pop n{field}", f"insert n{high}", f"remove n{high}",
        rng.choice(["collect", f"new n{rng.randint(1, 5)}"])])


def generate(rng):
    fields = range(1, FIELDS + 1)
    return ("local setters = {" + "".join(f"function(t, v) t.f{i} = v end,\n" for i in fields) + "}\n"
            + "local getters = {" + "".join(f"function(t) return t.f{i} end,\n" for i in fields) + "}\n"
            + "local script = [[\n" + "\n".join(operation(rng) for _ in range(2000)) + "]]" + INTERPRETER)


compare_random(generate)
