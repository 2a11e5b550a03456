-- RUN: %like-lua %s
require "show"
show(load "return 1 + 1"(), load("return ...")(1, 2))
local environment = {x = 1}
local bump = load("x = x + 1 return x", "bump", "t", environment)
show(bump(), bump(), environment, x, load("x = x + 1 return x", "bump", "t", {x = 10})())
local source = "local n = 0 " .. "return function() n = n + 1 return n end"
local a, b = load(source)(), load(source)()
show(a(), a(), b())
try(load "error('unnamed')") try(load("error('file')", "@file.lua")) try(load("error('as is')", "=name"))
try(load("error('twice')", "=one")) try(load("error('twice')", "=two"))
try(load "local t\nreturn t.x")
try(load("return y", "none", "t", nil))
show(load("return 1", "text", "b"))
local function refused(f, message) show(f, message:match("^.-:%d+:")) end
refused(load "return +") refused(load("\nx = = 1", "=second")) refused(load "goto nowhere") refused(load "break")
show(load "return load 'return 3'"()())
local pieces = {"return 1", " + 1"}
show(load(function() return table.remove(pieces, 1) end)())
local function failed(f, message) show(f, message:match "[^\n]*") end
failed(load(function() error "in the reader" end)) failed(load(function() return {} end))
show(loadfile "absent.lua") try(dofile, "absent.lua")
