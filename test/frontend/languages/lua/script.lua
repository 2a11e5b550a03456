#!/usr/bin/env lua
-- RUN: %run %s one "two words" | %exactly %s
print(#arg, type(arg[0]), arg[2], ...) -- CHECK: 2 string two words one two words
print(pcall(function() error "here" end)) -- CHECK: false script.lua:[[@LINE]]: here
