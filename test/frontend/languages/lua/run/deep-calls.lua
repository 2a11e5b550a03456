-- RUN: %like-lua %s --no-stress
require "show"
local even, odd
function even(n) if n == 0 then return true end return odd(n - 1) end
function odd(n) if n == 0 then return false end return even(n - 1) end
local function spread(n, ...) if n == 0 then return ... end return spread(n - 1, ...) end
local callable = setmetatable({}, {__call = function(self, n) if n == 0 then return "called" end return self(n - 1) end})
local object = {}
function object:down(n) if n == 0 then return "method" end return self:down(n - 1) end
show(even(3000000), callable(3000000), object:down(3000000), spread(3000000, 1, 2, 3, 4, 5, 6, 7, 8, 9))
local function depth(n) return n == 0 and 0 or 1 + depth(n - 1) end
show(depth(150000), coroutine.wrap(depth)(150000))
local function overflows(f)
  local ok, message = pcall(f)
  show(ok, message:match("stack overflow"))
end
local function endless() return 1 + endless() end
overflows(endless)
overflows(endless)
overflows(coroutine.wrap(endless))
overflows(function() return setmetatable({}, {__index = function(t, k) return t[k] + 1 end}).x end)
overflows(function() return tostring(setmetatable({}, {__tostring = tostring})) end)
local function substitute() return (("x"):gsub(".", substitute)) end
overflows(substitute)
local function nest() return coroutine.wrap(nest)() end
overflows(nest)
show(xpcall(endless, function() return "handled" end))
show((xpcall(endless, endless)))
try(table.unpack, {}, 1, 1e8)
try(string.match, ("a"):rep(300000), ("a?"):rep(300000))
