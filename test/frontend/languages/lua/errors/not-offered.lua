-- RUN: %run %s | %exactly %s
print(pcall(string.dump, print)) -- CHECK: false unable to dump given function
print(pcall(debug.sethook)) -- CHECK: false debug.sethook is not offered in a compiled program
print(pcall(debug.getlocal, 1, 1)) -- CHECK: false debug.getlocal is not offered in a compiled program
print(load("\27Lua")) -- CHECK: nil binary string: bad binary format (truncated chunk)
