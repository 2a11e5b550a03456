-- REQUIRES: lua
-- RUN: %like-lua %s
require "show"
show(os.getenv("PATH") == io.popen('printf %s "$PATH"'):read("a"), os.getenv("NO_SUCH_VARIABLE"))
show(os.execute(), os.execute("true"))
show(os.execute("exit 3"))
show(os.setlocale(), os.setlocale("C", "numeric"), os.setlocale("no such locale"))
show(os.setlocale("C.UTF-8", "ctype"), os.setlocale(nil, "ctype"), os.setlocale(nil, "time"), os.setlocale("C"))

local path = os.tmpname()
show(io.open(path):read("a"), os.remove(path), (io.open(path)))
io.open("old.txt", "w"):write("moved"):close()
show(os.rename("old.txt", "new.txt"), io.open("new.txt"):read("a"), os.remove("new.txt"))
show(os.remove("new.txt"))

local start = os.clock()
show(math.type(start), start >= 0, os.clock() >= start, os.difftime(10, 4))
show(os.date("!%Y-%m-%d %H:%M:%S %Ey %Od %%", 1000000000), os.date("!*t", 86400 * 59))
try(os.date, "%Ez")
try(os.date, "%")
local date = {year = 2001, month = 13, day = 32}
show(os.time(date), date, math.type(os.time()))
try(os.time, {year = 2001})

local _ <close> = setmetatable({}, {__close = function() print "closed by os.exit" end})
os.exit(true, true)
print "not reached"
