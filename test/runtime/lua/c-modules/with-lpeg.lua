-- RUN: %like-lua %s
-- Debian's LPeg: operators on userdata, user values, buffers, and calls from C back into Lua.
local lpeg = require "lpeg"
local P, R, S, V, C = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C

local operations = {
  ["+"] = function(a, b) return a + b end,
  ["-"] = function(a, b) return a - b end,
  ["*"] = function(a, b) return a * b end,
}
local function apply(a, operator, b) return operations[operator](a, b) end
local sum = P {
  "sum",
  sum = lpeg.Cf(V "product" * lpeg.Cg(C(S "+-") * V "product") ^ 0, apply),
  product = lpeg.Cf(V "factor" * lpeg.Cg(C "*" * V "factor") ^ 0, apply),
  factor = R "09" ^ 1 / tonumber + "(" * V "sum" * ")",
} * -1
collectgarbage()
print(sum:match "2*(3+4)-5", sum:match "2*(3", lpeg.type(sum))

local words = lpeg.Ct((C(R "az" ^ 1) + 1) ^ 0):match "one, two; three"
print(table.concat(words, "|"))
print(#lpeg.Cs((P "ab" / string.upper + P "c" / "%0%0" + 1) ^ 0):match(("abc-"):rep(300)))
print(lpeg.Cmt(C(R "09"), function(_, at, digit) return at + tonumber(digit), digit end):match "2ab")
print(pcall(lpeg.match, P(1) / function() error({}, 0) end, "x") == false)
print(pcall(P, { V "absent" }))
print(require("re").gsub("hello world", "[aeiou]", "<%0>"))
