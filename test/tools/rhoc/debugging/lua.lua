-- RUN: %fresh && rhoc -g %s -o program
-- RUN: %gdb -ex 'break area' -ex run -ex backtrace -ex 'print scale' -ex next -ex next -ex 'print product' \
-- RUN:   -ex 'break lua.lua:25' -ex continue -ex 'print count' -ex 'print shape' program | FileCheck %s
-- RUN: not ./program 2>&1 | FileCheck %s --check-prefix=ERROR
local scale = 2.5
local function area(box)
  local product = box.w * box.h
  product = product * scale
  return product
end
-- CHECK: Breakpoint 1, area (box={"big", w = 3, h = 4, [true] = {}}) at {{.*}}lua.lua:7
-- CHECK: #1 {{.*}} at {{.*}}lua.lua:28
-- CHECK: $1 = 2.5
-- CHECK: 9{{.*}}return product
-- CHECK: $2 = 30.0
-- CHECK: $3 = 1
-- CHECK: $4 = "square"
-- ERROR: lua.lua:25: no more
-- ERROR: stack traceback:
-- ERROR: lua.lua:29: in main chunk
local function counter(shape)
  local count = 0
  return function()
    count = count + 1
    error("no more" .. shape:sub(1, 0))
  end
end
print(area { "big", w = 3, h = 4, [true] = {} })
counter("square")()
