-- REQUIRES: lua
-- RUN: %like-lua %s
require "show"
show(math.pi, math.huge, math.maxinteger, math.mininteger)
show(math.abs(-3), math.abs(-2.5), math.abs(math.mininteger))
show(math.ceil(2.5), math.ceil(-2.5), math.ceil(3), math.floor(2.5), math.floor(-2.5), math.floor(1e100))
show(math.fmod(7, 3), math.fmod(-7, 3), math.fmod(7.5, -2), math.fmod(math.mininteger, -1))
try(math.fmod, 1, 0)
show(math.modf(-2.5))
show(math.modf(math.huge))
show(math.max(1, 3.5, 2), math.max(2, 2.0), math.min(4, -1, 2.5), math.min(7))
try(math.max)
show(math.tointeger(3.0), math.tointeger(3.5), math.type(1), math.type(1.0), math.type("1"))
show(math.ult(1, -1), math.ult(-1, 1))
show(math.sqrt(2), math.exp(1), math.log(10), math.log(8, 2), math.log(1000, 10), math.log(81, 3))
show(math.sin(1), math.cos(1), math.tan(1), math.asin(0.5), math.acos(0.5), math.atan(2), math.atan(1, -2))
show(math.deg(math.pi), math.rad(90))

-- Those of Lua 5.3 that Debian's lua5.4 keeps.
show(math.sinh(1), math.cosh(1), math.tanh(1), math.log10(2), math.pow(2, 0.5), math.atan2(-1, 2))
show(math.ldexp(0.75, 4), math.frexp(12))

show(math.randomseed(42, 7))
show(math.random(), math.random(100), math.random(-5, 5), math.random(0))
try(math.random, 2, 1)
