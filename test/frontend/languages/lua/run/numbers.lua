-- RUN: %like-lua %s --no-stress
require "show"
local min, max = math.mininteger, math.maxinteger
local values = {0, 1, -1, 3, -7, 63, 64, -64, 1 << 53, (1 << 53) + 1, (1 << 62) - 1, 1 << 62, -(1 << 62), -(1 << 62) - 1,
  min, max, 0.0, -0.0, 0.5, -2.5, 3.0, 2.0 ^ 53, 2.0 ^ 63, -2.0 ^ 63, 1e308, 5e-324, 1 / 0, -1 / 0, 0 / 0, "10", "0x10",
  " 1.5 ", "x", true}
local binary = {
  function(a, b) return a + b end, function(a, b) return a - b end, function(a, b) return a * b end,
  function(a, b) return a / b end, function(a, b) return a // b end, function(a, b) return a % b end,
  function(a, b) return a ^ b end, function(a, b) return a & b end, function(a, b) return a | b end,
  function(a, b) return a ~ b end, function(a, b) return a << b end, function(a, b) return a >> b end,
  function(a, b) return a < b, a <= b, a > b, a >= b end, function(a, b) return a == b, a ~= b end,
  function(a, b) return math.fmod(tonumber(a) or 1, b) end,
  math.max, math.min, math.ult, math.log, function(a, b) return math.atan(a, b) end,
}
for i, f in ipairs(binary) do
  for _, a in ipairs(values) do
    for _, b in ipairs(values) do show(i, a, b, pcall(f, a, b)) end
  end
end
local unary = {
  function(a) return -a end, function(a) return ~a end, function(a) return a // 1, a % 2, a % -3, a // -1, a * 2, a ^ 2, a ^ 0.5 end,
  function(a) return a >> 1, a << 63, a >> 64, a << -1 end, function(a) return a < 1, a >= 0.5, a == 3 end,
  function(a) return math.floor(a), math.ceil(a) end, function(a) return math.abs(a), math.sqrt(a) end,
  function(a) return math.max(a, 1), math.min(a, 1.0) end, function(a) return math.tointeger(a), math.type(a) end,
  math.modf, math.exp, math.sin, math.cos, math.tan, math.asin, math.acos, math.deg, math.rad, tonumber,
}
for i, f in ipairs(unary) do
  for _, a in ipairs(values) do show(i, a, pcall(f, a)) end
end
for text in ("1e2|.5|5.|.|0x|0x.8p1|0xffffffffffffffffff|9223372036854775807|9223372036854775808|-9223372036854775808|1e|inf|nan|1 2|\t7\n|+3|- 3|1e999|0x1P-2|1\0|"):gmatch("(.-)|") do
  show(text, tonumber(text), tonumber(text, 16), tonumber(text, 36))
end
show(0xA, 0x7fffffffffffffff + 1, 9223372036854775808, 1e15, 1e100, -0.0, 0x.1p4, 3 // 0.0, 2 ^ -1, -2 ^ 2, 1 .. 2, 1.0 .. "")
local function count(from, to, step)
  local seen = {}
  for i = from, to, step do
    seen[#seen + 1] = i
    if #seen == 4 then break end
  end
  return seen
end
for _, c in ipairs { {1, 3, 1}, {3, 1, -1}, {1, 0, 1}, {1, 2.5, 1}, {1.0, 2, 1}, {1, 2, 0.5}, {max - 1, max, 1}, {min + 1, min, -1},
  {1, 1 / 0, max}, {0, -1 / 0, min}, {1, 0 / 0, 1}, {(1 << 62) - 2, max, 1}, {1, 2, 0}, {"1", 2, 1}, {1, {}, 1}, {1, 2} } do
  try(count, c[1], c[2], c[3])
end
math.randomseed(42)
show(math.random(100), math.random(), math.random(-5, 5), math.random(0), math.random(min, max))
try(math.random, 2, 1)
try(math.random, 1, 2, 3)
