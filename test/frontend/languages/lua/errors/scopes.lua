-- RUN: %run %s | %exactly %s
----- const.lua
local x <const> = 1; x = 2
-- CHECK: const.lua:[[@LINE-1]]:22: error: attempt to assign to const variable 'x'
-- CHECK: exit 1
----- close.lua
local a <close>, b <close> = nil
-- CHECK: close.lua:[[@LINE-1]]:18: error: multiple to-be-closed variables in local list
-- CHECK: exit 1
----- break.lua
while true do local function f() break end end
-- CHECK: break.lua:[[@LINE-1]]:34: error: break outside a loop
-- CHECK: exit 1
----- hidden-label.lua
do ::a:: end goto a
-- CHECK: hidden-label.lua:[[@LINE-1]]:19: error: no visible label 'a' for goto
-- CHECK: exit 1
----- label-twice.lua
::a:: do ::a:: end
-- CHECK: label-twice.lua:[[@LINE-1]]:12: error: label 'a' already defined on line [[@LINE-1]]
-- CHECK: exit 1
----- into-scope.lua
goto a; local x; ::a:: print(x)
-- CHECK: into-scope.lua:[[@LINE-1]]:6: error: this goto jumps into the scope of local 'x'
-- CHECK: exit 1
----- into-repeat.lua
repeat goto a; local x ::a:: until x
-- CHECK: into-repeat.lua:[[@LINE-1]]:13: error: this goto jumps into the scope of local 'x'
-- CHECK: exit 1
----- varargs.lua
function f() return ... end
-- CHECK: varargs.lua:[[@LINE-1]]:21: error: cannot use '...' outside a vararg function
-- CHECK: exit 1
