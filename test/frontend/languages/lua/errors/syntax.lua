-- RUN: %run %s | %exactly %s
----- expression.lua
x = = 1
-- CHECK: expression.lua:[[@LINE-1]]:5: error: expected an expression, found '='
-- CHECK: exit 1
----- string.lua
x = "abc
-- CHECK: string.lua:[[@LINE-1]]:5: error: unfinished string
-- CHECK: exit 1
----- escape.lua
x = "\q"
-- CHECK: escape.lua:[[@LINE-1]]:6: error: invalid escape sequence; write \\ for a backslash
-- CHECK: exit 1
----- decimal-escape.lua
x = "\300"
-- CHECK: decimal-escape.lua:[[@LINE-1]]:6: error: decimal escape too large
-- CHECK: exit 1
----- number.lua
x = 1..2
-- CHECK: number.lua:[[@LINE-1]]:5: error: malformed number
-- CHECK: exit 1
----- character.lua
x = @
-- CHECK: character.lua:[[@LINE-1]]:5: error: unexpected character '@'
-- CHECK: exit 1
----- long-string.lua
x = [==[ ]=]
-- CHECK: long-string.lua:[[@LINE-1]]:5: error: unfinished long string
-- CHECK: exit 1
----- target.lua
f() = 1
-- CHECK: target.lua:[[@LINE-1]]:1: error: only a variable or a field can be assigned
-- CHECK: exit 1
----- compound.lua
x += 1
-- CHECK: compound.lua:[[@LINE-1]]:3: error: Lua has no '+='; write the operation out
-- CHECK: exit 1
----- return.lua
return 1 x = 1
-- CHECK: return.lua:[[@LINE-1]]:10: error: expected the end of the block after 'return', found 'x'
-- CHECK: exit 1
----- end.lua
end
-- CHECK: end.lua:[[@LINE-1]]:1: error: this 'end' closes nothing
-- CHECK: exit 1
----- for.lua
for i = 1 do end
-- CHECK: for.lua:[[@LINE-1]]:9: error: a numeric 'for' takes a start, a limit and perhaps a step
-- CHECK: exit 1
----- attribute.lua
local x <final> = 1
-- CHECK: attribute.lua:[[@LINE-1]]:10: error: unknown attribute 'final'; there are 'const' and 'close'
-- CHECK: exit 1
