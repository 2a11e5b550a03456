-- RUN: %run %s | %exactly %s
local ffi = require "rho.ffi"
local function c(prototype) return ffi.func("c", prototype) end
local function fails(...) print((select(2, pcall(...)):gsub("^[^ ]*lua:%d+: ", ""))) end

print(ffi.func("m", "double cos(double)")(0), ffi.func("libm.so.6", "float fabsf(float x);")(-1.5)) -- CHECK: 1.0 1.5
print(c "size_t strlen(const char *s)" "hello", c "long long llabs(long long)" (math.mininteger + 1))
-- CHECK: 5 9223372036854775807
print(c "uint16_t htons(uint16_t)" (0x1234), c "char *getenv(const char *)" "NO SUCH NAME") -- CHECK: 13330 nil
print(c "unsigned long strtoul(const char *, char **, int)" ("ffffffffffffffff", nil, 16)) -- CHECK: -1

local text = ffi.buffer(32)
c "int snprintf(char *, size_t, const char *, ...)" (text, #text, "%d %s %.2f", 7, "up", 0.5)
print(ffi.string(text), ffi.get(text, "char"), ffi.get(text, "uint8_t", 1)) -- CHECK: 7 up 0.50 55 32
c "int printf(const char *, ...)" ("from %s\n", "C") -- CHECK: from C

-- The callback collects, and C still holds the buffer.
local numbers = ffi.buffer(100 * ffi.sizeof "int")
for i = 0, 99 do ffi.set(numbers, "int", i, i * 37 % 100 - 50) end
local qsort = c "void qsort(void *base, size_t n, size_t size, int (*compare)(const void *, const void *))"
local calls = 0
qsort(numbers, 100, 4, function(a, b)
  calls = calls + 1
  if calls % 50 == 0 then collectgarbage() end
  return ffi.get(a, "int") - ffi.get(b, "int")
end)
print(ffi.get(numbers, "int", 0), ffi.get(numbers, "int", 99), calls > 100) -- CHECK: -50 49 true
qsort(numbers, 100, 4, ffi.callback("int (void *, void *)", function(a, b) return ffi.get(b, "int") - ffi.get(a, "int") end))
print(ffi.get(numbers, "int", 0)) -- CHECK: 49
fails(qsort, numbers, 100, 4, function() error("stop", 0) end) -- CHECK: stop

local block = c "void *calloc(size_t, size_t)" (2, 8)
ffi.set(block, "double", 1, 2.5)
print(ffi.get(block, "double", 1), c "void *memset(void *, int, size_t)" (block, 0, 16) == block) -- CHECK: 2.5 true
c "void free(void *)" (block)
print(c "int close(int)" (-1), ffi.errno()) -- CHECK: -1 9
local constant = "abc"
c "char *strcpy(char *, const char *)" (constant, "xy")
print(constant, io.type(text)) -- CHECK: abc nil

fails(ffi.func, "no-such-library", "int f(void)") -- CHECK: cannot load the library 'no-such-library': {{.*}}
fails(c, "int no_such_function(void)") -- CHECK: there is no function 'no_such_function' in the library 'c'
fails(c, "int abs(int") -- CHECK: bad C prototype "int abs(int": expected ',' or ')', at the end
fails(c, "div_t div(int, int)") -- CHECK: {{.*}}only a pointer to a struct or to an unknown type can be passed, at 'div_t' in column 1
fails(c, "long double sinl(long double)") -- CHECK: {{.*}}'long double' cannot be passed, at 'double' in column 6
fails(c "int abs(int)", "1") -- CHECK: argument 1 of 'abs' must be an integer of 32 bits, but is a string
fails(c "int abs(int)", 1 << 31) -- CHECK: argument 1 of 'abs' must be an integer of 32 bits, but is 2147483648
fails(c "int abs(int)", 1.5) -- CHECK: argument 1 of 'abs' must be an integer of 32 bits, but is a float
fails(c "int abs(int)") -- CHECK: 'abs' takes 1 argument, but was given 0
fails(c "size_t strlen(const char *)", 5) -- CHECK: argument 1 of 'strlen' must be a string, but is 5
fails(qsort, numbers, 2, 4, function() end) -- CHECK: a callback must return an integer of 32 bits, but returned nothing
fails(ffi.get, numbers, "int", 100) -- CHECK: index 100 is out of range: the buffer holds 100 of this type
fails(ffi.get, nil, "int") -- CHECK: expected a pointer or a buffer, found the null pointer
