-- RUN: %run %s --flag=-x --flag=mini-lua --no-stress | %exactly %s
-- What each binding rule allows, and then what each forbids.
----- allowed.lua
first = 1; second = first + 1
local third = second + 1
do local third = 0; first = third end
function factorial(n) if n == 0 then return 1 end return n * factorial(n - 1) end
local function count(n) if n == 0 then return 0 end return 1 + count(n - 1) end
odd = nil
function even(n) return n == 0 or odd(n - 1) end
function odd(n) return n > 0 and even(n - 1) end
if third > 0 then inner = 4; third = inner else inner = 5; third = inner end
print(first, second, third, factorial(5), count(3), even(4), math.abs(-1))
-- CHECK: 0 2 4 120 3 true 1
----- use.lua
print(x)
-- CHECK: use.lua:[[@LINE-1]]:7: error: 'x' is not defined
-- CHECK: exit 1
----- sequence.lua
print(x); x = 1
-- CHECK: sequence.lua:[[@LINE-1]]:7: error: 'x' is not defined
-- CHECK: exit 1
----- global.lua
x = x
-- CHECK: global.lua:[[@LINE-1]]:5: error: 'x' is not defined
-- CHECK: exit 1
----- local.lua
local x = x
-- CHECK: local.lua:[[@LINE-1]]:11: error: 'x' is not defined
-- CHECK: exit 1
----- block.lua
do x = 1; local y = 2 end print(x, y)
-- CHECK: block.lua:[[@LINE-1]]:33: error: 'x' is not defined
-- CHECK: block.lua:[[@LINE-2]]:36: error: 'y' is not defined
-- CHECK: exit 1
----- function.lua
function f(x) y = x end print(f, x, y)
-- CHECK: function.lua:[[@LINE-1]]:34: error: 'x' is not defined
-- CHECK: function.lua:[[@LINE-2]]:37: error: 'y' is not defined
-- CHECK: exit 1
----- mutual.lua
function f() g() end function g() f() end
-- CHECK: mutual.lua:[[@LINE-1]]:14: error: 'g' is not defined
-- CHECK: exit 1
----- local-function.lua
do local function g(x) y = g end print(x, y) end g()
-- CHECK: local-function.lua:[[@LINE-1]]:40: error: 'x' is not defined
-- CHECK: local-function.lua:[[@LINE-2]]:43: error: 'y' is not defined
-- CHECK: local-function.lua:[[@LINE-3]]:50: error: 'g' is not defined
-- CHECK: exit 1
----- condition.lua
if x then x = 1 end
-- CHECK: condition.lua:[[@LINE-1]]:4: error: 'x' is not defined
-- CHECK: exit 1
----- branches.lua
if true then x = 1; y = 1 else y = x end print(y)
-- CHECK: branches.lua:[[@LINE-1]]:36: error: 'x' is not defined
-- CHECK: branches.lua:[[@LINE-2]]:48: error: 'y' is not defined
-- CHECK: exit 1
----- loops.lua
while false do x = 1 end for k = 1, 2 do y = k end print(x, y, k)
-- CHECK: loops.lua:[[@LINE-1]]:58: error: 'x' is not defined
-- CHECK: loops.lua:[[@LINE-2]]:61: error: 'y' is not defined
-- CHECK: loops.lua:[[@LINE-3]]:64: error: 'k' is not defined
-- CHECK: exit 1
