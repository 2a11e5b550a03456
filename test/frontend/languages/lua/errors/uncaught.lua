-- RUN: %run %s --no-stress | %exactly %s
----- text.lua
local _ <close> = setmetatable({}, {__close = function() print "closed" end})
error "stop"
-- CHECK: closed
-- CHECK: text.lua:[[@LINE-2]]: stop
-- CHECK: exit 1
----- table.lua
error {}
-- CHECK: table.lua:[[@LINE-1]]: (error object is a table value)
-- CHECK: exit 1
----- exit.lua
io.write "flushed\n"
os.exit(3)
-- CHECK: flushed
-- CHECK: exit 3
