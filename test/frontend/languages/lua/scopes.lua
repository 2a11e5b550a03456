-- RUN: rhoc --emit=scopes %s | FileCheck --match-full-lines %s
local x = x
local function f(y) return function() x = f(y, z) end end
-- CHECK: occurrences
-- CHECK-DAG: 2:11 reads x: free
-- CHECK-DAG: 3:39 assigns x: variable at 2:7
-- CHECK-DAG: 3:43 calls f: function at 3:16
-- CHECK-DAG: 3:45 reads y: parameter at 3:18
-- CHECK-DAG: 3:48 reads z: free
-- CHECK: captured: y
-- CHECK: free names: x, z
