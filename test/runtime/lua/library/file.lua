-- REQUIRES: lua
-- RUN: %like-lua %s
require "show"
local file = assert(io.open("text.txt", "w+"))
show(file:setvbuf("full", 1024), file:write("one\ntwo\n", 12, " 0x1Fp1 -.5e1 0 tail") == file)
show(io.open("text.txt"):read("a"), not file:flush(), io.open("text.txt"):read("a"))
show(file:seek(), file:seek("cur", -4), file:seek("end"), file:seek("set"))
show(file:seek("set", -1))
show(file:read(), file:read("L"), file:read("n", "*n", "n", "n"))
show(file:read("n", "a"))
show(file:read(0), file:read(2), file:read(99), file:read(0), file:read(1), file:read("l"), file:read("a"))
try(function() file:read("x") end)
file:seek("set")
for line in file:lines("L") do show(line) end
show(io.type(file), file:close(), tostring(file))
try(file.read, file)
show(io.stdout:close())
show(io.open("text.txt"):write("refused"))

do
  local scoped <close> = io.open("text.txt")
  file = scoped
end
show(io.type(file))
