-- RUN: %run %s | %exactly %s
-- Chunks of version 1 of the format, as users have stored them. They must always load, so never write them anew.
local function from_hex(digits) return (digits:gsub("%s", ""):gsub("..", function(pair) return string.char(tonumber(pair, 16)) end)) end
local method = from_hex [[
1b4c75615472686f63010000008600000000000000030000000b0000004073746f7265642e6c75610b0000005f454e562063
616c6c73201b0000006c6f63616c207363616c65203c636f6e73743e203d203078613b203d0000002873656c662c206e290a
202072657475726e20746f737472696e672873656c662e73697a65202a207363616c65202b206e292c2063616c6c730a656e
64dbce0c4f]]
local stripped_chunk = from_hex [[
1b4c75615472686f630100000034000000010000000000000000000000050000005f454e5620000000001700000072657475
726e2073656c656374282723272c202e2e2e2936937c12]]

local f = assert(load(method))
print(f({ size = 4 }, 3), debug.getupvalue(f, 2)) -- CHECK: 43 calls nil
print(pcall(f, {}, 3)) -- CHECK: false stored.lua:4: attempt to perform arithmetic on a nil value (field 'size')
print(assert(load(stripped_chunk))(1, 2)) -- CHECK: 2

-- A change to any bit is an error.
local refused = 0
for position = 1, #method do
  for bit = 0, 7 do
    local damaged = method:sub(1, position - 1) .. string.char(method:byte(position) ~ 1 << bit) .. method:sub(position + 1)
    if not load(damaged) then refused = refused + 1 end
  end
end
print(refused == 8 * #method) -- CHECK: true
print(load(method:sub(1, -2) .. "?", "=data")) -- CHECK: nil data: bad binary format (corrupted chunk)
print(load(method:sub(1, 9) .. "\2" .. method:sub(11), "=data"))
-- CHECK: nil data: bad binary format (the chunk has version 2 of the format, and this program reads up to 1)
print(load("\27LuaT\0\x19\x93\r\n\x1a\n\4\8\8", "@old.luac"))
-- CHECK: nil old.luac: bad binary format (this is not from rhoc's string.dump; bytecode from luac cannot be loaded, so load its source)
