-- RUN: %like-lua %s
-- Levels count even where no call of `error` shows one.
----- renamed.lua
local raise = error
local function check() raise("blames the caller", 2) end
print(pcall(function() check() end))
----- field.lua
local tools = {raise = error}
local function check() tools.raise("blames the caller", 2) end
print(pcall(function() check() end))
----- passed-on.lua
local function check(...) error(...) end
print(pcall(function() check("blames the caller", 2) end))
----- returned.lua
local function blame(message) return message, 2 end
local function check() error(blame "blames the caller") end
print(pcall(function() check() end))
----- unpacked.lua
local function check() error(table.unpack {"blames the caller", 2}) end
print(pcall(function() check() end))
