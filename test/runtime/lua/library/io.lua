-- REQUIRES: lua
-- RUN: %like-lua %s
-- The methods of files are in file.lua.
require "show"
show(io.type(io.stdin), io.type(io.stdout), io.type(io.stderr), io.type(1))
show(io.input() == io.stdin, io.output() == io.stdout, io.stderr ~= io.stdout)
show(io.write("a", 1, " ", 2.5, "\n") == io.stdout, not io.flush())
io.stdout:write("through io.stdout\n")

local file = io.output("text.txt")
io.write("first\n42 rest\nlast")
show(io.close(), io.type(file))
try(io.write, "more")
io.output(io.stdout)

io.input("text.txt")
show(io.read(), io.read("n", "L"))
for line in io.lines() do show(line) end
show(io.read(), io.close(io.input()))
try(io.read)
for first, rest in io.lines("text.txt", 1, "l") do show(first, rest) end

show(io.open("text.txt", "a+b"):write("!"):close(), io.open("text.txt"):read("a"))
show(io.open("absent.txt"))
try(io.open, "text.txt", "rw")
try(io.open, "text.txt", "")

local pipe = io.popen("echo piped; exit 3")
show(pipe:read("a"), pipe:close())
local temporary = io.tmpfile()
show(temporary:write("kept"):seek("set"), temporary:read("a"))
