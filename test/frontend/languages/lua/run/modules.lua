-- RUN: %like-lua %s
----- main.lua
require "show"
show "before"
show(require "counter")
show(require "counter" == package.loaded.counter, require "counter".runs)
show(require "nested.inner") show(require "nested") show(require "silent") show(require "string" == string)
package.loaded.counter = nil
show(require "counter".runs)
package.preload.virtual = function(...) return {...} end
show(require "virtual")
show(pcall(require, "failing"))
local ok, message = pcall(require, "absent")
show(ok, message:match("^module 'absent' not found:"))
package.path = "./vendor/?.lua;" .. package.path
show(require "vendored")
table.insert(package.searchers, function(name) return function() return "made " .. name end, "data" end)
show(require("computed" .. #arg))
show(package.searchpath("nested.inner", "?.x;./?.lua")) show(package.searchpath("absent", "?.x;?.y"))
----- +counter.lua
runs = (runs or 0) + 1
return {runs = runs, ...}
----- +nested/inner.lua
return ...
----- +nested/init.lua
return "init"
----- +silent.lua
show "runs"
----- +failing.lua
error "while loading"
----- +vendor/vendored.lua
return "vendored"
