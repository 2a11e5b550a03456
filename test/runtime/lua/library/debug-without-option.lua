-- RUN: rhoc -O0 %s -o %t
-- RUN: printf 'print(1 + 1)\nerror("caught")\nx =\ncont\nprint("unread")\n' | %t 2>&1 | FileCheck %s
-- Without --debug-library, hooks and locals work in loaded code, and compiled code says what it lacks.

-- CHECK: debug.sethook works on compiled code only if that is compiled with --debug-library
-- CHECK-NEXT: debug.sethook works on compiled code only if
-- CHECK-NEXT: debug.getlocal works on compiled code only if
-- CHECK-NEXT: debug.setlocal works on compiled code only if
local function compiled(parameter) return parameter end
print(pcall(debug.sethook, print, "l"))
print(pcall(debug.sethook, coroutine.create(compiled), print, "l"))
print(pcall(debug.getlocal, 2, 1))
print(pcall(debug.setlocal, 2, 1, 0))

-- CHECK-NEXT: nil parameter true false
debug.sethook()
print(debug.gethook(), debug.getlocal(compiled, 1), pcall(debug.getlocal, 2, 0), (pcall(debug.getlocal, 50, 1)))

-- A literal chunk is compiled with the program, and must behave like any other.
-- CHECK-NEXT: false over budget
-- CHECK-NEXT: false over budget
-- CHECK-NEXT: x 1
local function run_on_budget(script, ...)
  local thread = coroutine.create(script)
  debug.sethook(thread, function() error("over budget", 0) end, "", 1000)
  print(coroutine.resume(thread, ...))
end
run_on_budget(load "while true do end")
run_on_budget(load("while true do" .. (" "):rep(1) .. "end"))
print(load "local x = 1; return debug.getlocal(1, 1)" ())

-- CHECK-NEXT: debug-without-option.lua:9: warning: a hook is set, but is not called in this compiled function
-- CHECK-NEXT: false over budget
run_on_budget(load "local f = ...; while true do f() end", compiled)

-- CHECK-NEXT: lua_debug> 2
-- CHECK-NEXT: lua_debug> (debug command):1: caught
-- CHECK-NEXT: lua_debug> (debug command):2: {{.*}}<eof>
-- CHECK-NEXT: lua_debug> done
debug.debug()
print "done"
