-- RUN: %run %s | %exactly %s
-- Each function of rho.ffi once. test/runtime/foreign has the conversions and the errors.
local rho = {ffi = require "rho.ffi"}

print(rho.ffi.func("c", "int abs(int)")(-7)) -- CHECK: 7
print(rho.ffi.sizeof("int16_t"), rho.ffi.sizeof("double")) -- CHECK: 2 8

local buffer = rho.ffi.buffer("cab")
rho.ffi.set(buffer, "char", 0, ("d"):byte())
print(#buffer, rho.ffi.get(buffer, "char", 1), rho.ffi.string(buffer, 2)) -- CHECK: 3 97 da

local compare = rho.ffi.callback("int (void *, void *)", function(a, b)
  return rho.ffi.get(a, "char") - rho.ffi.get(b, "char")
end)
rho.ffi.func("c", "void qsort(void *, size_t, size_t, void *)")(buffer, 3, 1, compare)
print(rho.ffi.string(buffer)) -- CHECK: abd

print(rho.ffi.func("c", "int close(int)")(-1), rho.ffi.errno()) -- CHECK: -1 9
