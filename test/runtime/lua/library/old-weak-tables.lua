-- RUN: %like-lua %s
-- Minor collections look only at what has changed in a weak table. They must lose nothing that lives.
local function churn()
  for i = 1, 20000 do LATEST = {i} end
  collectgarbage("step")
end

local function count(t)
  local n = 0
  for _ in pairs(t) do n = n + 1 end
  return n
end

collectgarbage("generational")
local by_key, by_value = setmetatable({}, {__mode = "k"}), setmetatable({}, {__mode = "v"})
local keys, values = {}, {}
for round = 1, 6 do
  for i = 1, 40 do
    keys[i] = round % 2 == 0 and keys[i] or {} -- old keys and young ones
    by_key[keys[i]] = {round * i}
    values[i] = {round + i}
    by_value["name " .. i] = values[i]
    by_value[round * 100 + i] = {}
  end
  churn()
  local sum = 0
  for i = 1, 40 do sum = sum + by_key[keys[i]][1] + by_value["name " .. i][1] end
  print(sum)
end
collectgarbage()
print(count(by_key), count(by_value), #keys, #values)

-- A chain of ephemerons that goes back and forth among tables, some of which only the chain reaches.
local function chain(length)
  local tables = {}
  for i = 1, 7 do tables[i] = setmetatable({}, {__mode = "k"}) end
  local first = {}
  local key = first
  for i = 1, length do
    local following, inner = {}, setmetatable({}, {__mode = "k"})
    inner[key] = following
    tables[i % 7 + 1][key] = inner
    key = following
  end
  return tables, first
end

local tables, key = chain(300)
collectgarbage()
churn()
local length = 0
while tables[(length + 1) % 7 + 1][key] do
  length = length + 1
  key = tables[length % 7 + 1][key][key]
end
print(length)
collectgarbage()
print(count(tables[1]))
