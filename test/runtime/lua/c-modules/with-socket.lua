-- RUN: %like-lua %s
-- Debian's LuaSocket. Both ends are in this program, on the loopback interface and a port that the system chooses.
local socket = require "socket"
local server = assert(socket.bind("127.0.0.1", 0))
local _, port = server:getsockname()
local client = assert(socket.connect("127.0.0.1", port))
server:settimeout(60)
local peer = assert(server:accept())
peer:settimeout(60)

print(client:send("first line\r\n" .. ("x"):rep(20000)))
print(socket.select({ peer }, nil, 60)[1] == peer)
print(peer:receive(), #peer:receive(20000))
client:settimeout(0)
print(client:receive())

local answer = coroutine.wrap(function()
  while true do coroutine.yield(peer:send(peer:receive():upper() .. "\n")) end
end)
client:settimeout(60)
client:send "echo\n"
print(answer(), client:receive())

client:close()
print(peer:receive())
peer:close()
server:close()

print(socket.protect(function() socket.try(nil, "refused") end)())
print(pcall(peer.send, "no socket"))
print((require("mime").b64 "rhoc"))
