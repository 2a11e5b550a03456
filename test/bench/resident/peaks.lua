-- Resident memory after a peak. Without an argument, this lists its cases.
-- With one, it runs that case and prints the KiB that are resident at the peak and afterwards.
local scale = tonumber(arg[2]) or 1
local kept = {}

local function resident()
  local file <close> = assert(io.open("/proc/self/status"))
  return tonumber(file:read("a"):match("VmRSS:%s*(%d+)"))
end

local function many(count, make, keep_one_in)
  local all = {}
  for i = 1, count // scale do
    all[i] = make(i)
    if keep_one_in and i % keep_one_in == 0 then kept[#kept + 1] = all[i] end
  end
  local peak = resident()
  assert(#all > 0)
  return peak
end

local function small(i) return {i, i + 1} end
local function text(i) return ("0123456789"):rep(200000 + i) end
local function array(i) local list = {} for k = 1, 100000 do list[k] = i end return list end

local function suspended()
  local thread = coroutine.create(coroutine.yield)
  coroutine.resume(thread)
  return thread
end

local function descend(depth)
  if depth == 0 then return resident() end
  return math.max(descend(depth - 1), depth % 2)
end

local function collect() collectgarbage() collectgarbage() end

local function churn()
  local length = 0
  for i = 1, 2000000 // scale do length = length + #("x"):rep(1000 + i % 2) end
  return length
end

local cases = {
  {"small objects", function() return many(3000000, small) end, collect},
  {"large strings", function() return many(100, text) end, collect},
  {"large arrays", function() return many(200, array) end, collect},
  {"one small object in 100 survives", function() return many(3000000, small, 100) end, collect},
  {"one small object in 10,000 survives", function() return many(3000000, small, 10000) end, collect},
  {"one large string in 10 survives", function() return many(100, text, 10) end, collect},
  {"coroutines", function() return many(200000, suspended) end, collect},
  {"deep recursion", function() return descend(190000) end, collect},
  {"small objects, then only garbage", function() return many(3000000, small) end, churn},
}

for _, case in ipairs(cases) do
  local name, peak, afterwards = table.unpack(case)
  if not arg[1] then
    print(name)
  elseif arg[1] == name then
    local at_peak = peak()
    afterwards()
    print(at_peak, resident())
  end
end
