-- RUN: %like-lua %s
-- `__mode` counts as it is at each collection, however it came into the metatable.
local kept = {}
local function fill(t)
  for i = 1, 20 do t[i], t[{}], t["name" .. i] = {}, i, {} end
  t[21], t.text, t.field, t.held, t[kept] = kept, ("s"):rep(50), {}, kept, {}
  local cycle = {}
  t[cycle] = {cycle}
  return t
end
local function report(title, t)
  local keys, values = 0, 0
  for key, value in pairs(t) do
    if type(key) == "table" then keys = keys + 1 elseif type(value) == "table" then values = values + 1 end
  end
  print(title, keys > 10, values > 10, t[21] == kept, t.held == kept, #t.text)
end
local function try(title, meta, change)
  local first, second = fill(setmetatable({}, meta)), setmetatable(fill {}, meta)
  change(meta)
  collectgarbage()
  report(title, first)
  report(title, second)
end
for _, mode in ipairs {"k", "v", "kv"} do
  try("set", {}, function(meta) meta.__mode = mode end)
  try("raw", {}, function(meta) rawset(meta, "__" .. "mode", mode) end)
  try("was false", {__mode = false}, function(meta) collectgarbage() collectgarbage() meta.__mode = mode end)
  try("was empty", {__mode = ""}, function(meta) collectgarbage() meta.__mode = mode end)
  try("weak metatable", setmetatable({}, {__mode = "k"}), function(meta) collectgarbage() meta.__mode = mode end)
end
collectgarbage "stop"
try("changed", {__mode = "k"}, function(meta) meta.__mode = "v" end)
try("removed", {__mode = "kv"}, function(meta) meta.__mode = nil end)
try("set and removed", {}, function(meta) meta.__mode = "kv" meta.__mode = nil end)
collectgarbage "restart"

-- A traversal goes on over the change.
local meta, seen = {}, 0
local t = setmetatable({kept, kept, x = kept, y = kept, [kept] = 1}, meta)
for _ in pairs(t) do meta.__mode = "kv" collectgarbage() seen = seen + 1 end
print(seen)

-- A long string goes with its entry.
local long = setmetatable({}, {__mode = "v"})
local function add_long() for i = 1, 8 do long[("x"):rep(1 << 17) .. i] = {} end end
collectgarbage()
local before = collectgarbage "count"
add_long()
collectgarbage()
print(collectgarbage "count" - before < 512)
