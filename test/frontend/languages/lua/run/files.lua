-- RUN: %like-lua %s --input "12 0x1F rest"
require "show"
show(io.read("n", "n", "l", "l")) show(io.read "a", io.read(0))
io.write(1, " ", 1.0, " ", -0.0, " ", 1e100, " ", 2 ^ 53, " ", 0.1, " ", math.mininteger, "\n")
try(io.write, {})
local file = assert(io.open("data", "w"))
show(file:write("first\n\n", 3.5, " -7 1e2 .5x\nlast") == file, io.type(file), io.type(1))
show(file:read()) show(file:close()) show(io.type(file), tostring(file))
try(file.read, file) try(file.close, file) try(file.lines, file) try(file.write, 1)
file = io.open "data"
show(file:read("l", "L", "n", "*n", "n", "n", "n", "l")) show(file:read(2, 0, "a", "a", "l"))
show(file:seek("set", 2), file:read(3), file:seek(), file:seek("end", -1), file:seek "end")
show(file:seek("set", -1)) show(file:write "x")
try(file.read, file, "x") try(file.seek, file, "far")
file:close()
for line in io.lines "data" do show(line) end
for a, b in io.lines("data", 1, "L") do show(a, b) end
local lines, _, _, opened = io.lines "data"
while lines() do end
show(io.type(opened), pcall(lines))
show(io.open "absent") show(io.open(".", "w")) show(io.open("."):read(1))
try(io.lines, "absent") try(io.open, "data", "rw") try(io.input, "absent")
do local f <close> = io.open("data", "a+") file = f; f:setvbuf "no"; f:write "\0more"; f:seek "set"; show(f:read "a") end
show(io.type(file))
io.output "other" io.write "redirected" io.close()
try(io.write, "x")
io.output(io.stdout) io.input "other"
for line in io.lines() do show(line) end
show(io.stdout:close())
file = io.tmpfile() file:write(("x"):rep(10000), "\n") file:seek "set"
show(#file:read "L")
file = io.popen "echo piped; exit 3"
show(file:read "a", file:close())
show(os.execute()) show(os.execute "exit 2") show(os.execute "true")
show(os.rename("other", "renamed")) show(os.remove "renamed") show(os.remove "renamed") show(os.rename("absent", "x"))
show(os.remove(os.tmpname()), os.getenv "NO_SUCH_VARIABLE", math.type(os.clock()), os.difftime(5, 3), os.setlocale(), os.setlocale "none")
show(os.date("!%Y-%m-%d %H:%M:%S %a %b %j %Ey %%", 1e9), os.date("!*t", 86400), os.date("!%c", 0))
local date = {year = 2020, month = 14, day = -3, min = 70}
show(os.time(date), date)
try(os.date, "%Q") try(os.time, {year = 2020}) try(os.time, {year = 1, month = 1.5, day = 1}) try(os.time, {year = 1 << 40, month = 1, day = 1})
