-- RUN: %run %s | %exactly %s
print(pcall(string.dump, print)) -- CHECK: false unable to dump given function
print(load("\27Lua")) -- CHECK: nil binary string: bad binary format (truncated chunk)
