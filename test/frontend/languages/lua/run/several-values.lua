-- RUN: %like-lua %s
require "show"
local function none() end
local function three() return 1, 2, 3 end
local function pass(...) return ... end
show(none()) show((none())) show(three(), three()) show({three(), three()}, {three(), x = 1}, {(three())})
show(select("#"), select("#", nil, nil), select(-1, three()), select(2, three()))
show(pass(nil, nil)) show(table.pack(pass(1, nil, 3, nil)))
local a, b, c, d = three()
show(a, b, c, d)
a, b, c = 0, none()
show(a, b, c)
a, b = 1, 2, show "evaluated"
a, b = b, a
local t, i = {}, 1
i, t[i] = i + 1, "old index"
show(a, b, t, i)
local function mixed(x, y, ...)
  local p, q = ...
  return select("#", ...), x, y, p, q, (...), ...
end
show(mixed()) show(mixed(1, 2, 3)) show(mixed(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12))
local function many(p1, p2, p3, p4, p5, p6, p7, p8, p9, p10) return p10, p9, p8, p7, p6, p5, p4, p3, p2, p1 end
show(many(three())) show(many(many(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)))
show(select("#", pass(table.unpack({}, 1, 5000))))
local function sum(x, ...) if x then return x + sum(...) end return 0 end
show(sum(("x"):rep(100):byte(1, -1)))
local function closing(...)
  local _ <close> = setmetatable({}, {__close = function() pass(7, 8, 9) end})
  return ...
end
show(closing(three()))
for p, q, r, s in function(_, n) if n < 2 then return n + 1, three() end end, nil, 0 do show(p, q, r, s) end
