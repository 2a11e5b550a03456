-- Each name of the standard library is used by a test of the library.
-- RUN: rhoc --run %s | %python %root/test/support/names_tested.py %S/library | FileCheck %s
-- CHECK: {{1[5-9][0-9]}} names are tested
for name, value in pairs(_G) do
  print(name)
  if value ~= _G and value == package.loaded[name] then
    for member in pairs(value) do print(name .. "." .. member) end
  end
end
for member in pairs(require "rho.ffi") do print("ffi." .. member) end
for method in pairs(getmetatable(io.stdout).__index) do print(":" .. method) end
