-- REQUIRES: lua
-- RUN: %like-lua %s
require "show"
local function named(a, b, ...)
  local info = debug.getinfo(1, "Sln")
  show(info.short_src == arg[0], info.what, info.linedefined, info.currentline, info.name, info.namewhat)
end
named()
local info = debug.getinfo(named, "Suf")
show(info.lastlinedefined, info.nparams, info.isvararg, info.func == named, debug.getinfo(print).what, debug.getinfo(99))

local function traced()
  local lines = debug.traceback("message"):gmatch("[^\n]+")
  show(lines(), lines(), lines(), lines())
end
traced()
show(debug.traceback({"not text"}))

local metatable = {__metatable = "hidden", __index = {double = function(n) return 2 * n end}}
show(debug.getmetatable(setmetatable({}, metatable)) == metatable, debug.getmetatable(1))
show(debug.setmetatable(1, metatable), (21):double(), debug.setmetatable(1, nil), debug.getmetatable(1))
show((debug.gethook()))

local registry = debug.getregistry()
show(registry[1] == coroutine.running(), registry[2] == _G, registry._LOADED == package.loaded)

-- A file has no user values. test/runtime/lua/api/values.lua has userdata that do.
show(debug.getuservalue(io.stdout, 1))
show(debug.getuservalue("no userdata"))
show(debug.setuservalue(io.stdout, "value", 1))
