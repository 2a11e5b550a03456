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
