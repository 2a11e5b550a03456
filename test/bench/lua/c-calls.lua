-- Calls into C modules that do little each: Debian's LPeg and Lua CJSON.
local lpeg, cjson = require "lpeg", require "cjson"
local type_of, match, encode = lpeg.type, lpeg.match, cjson.encode
local digits = lpeg.C(lpeg.R "09" ^ 1)
local doubled = (lpeg.R "09" / function(digit) return digit .. digit end) ^ 1

local total = 0
for i = 1, 10000000 do
  if type_of(i) == nil then total = total + 1 end
end
for _ = 1, 2000000 do total = total + #type_of(digits) + #match(digits, "2024-12") end
for _ = 1, 500000 do total = total + #doubled:match "1234" end

local row = { "a", true, "c" }
for _ = 1, 500000 do total = total + #cjson.decode(encode(row)) end
print(total)
