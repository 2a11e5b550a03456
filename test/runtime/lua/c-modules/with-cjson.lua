-- RUN: %like-lua %s
-- Debian's Lua CJSON: closures with a userdata as upvalue, traversal of tables, light userdata, and errors.
local cjson = require "cjson"
local value = cjson.decode '{"list": [1, 2.5, "\\u00e9", true, null], "nested": {"deep": [[], {}]}}'
print(value.list[1], value.list[2], value.list[3], value.list[4], value.list[5] == cjson.null, type(cjson.null))
print(cjson.encode(value.list), cjson.encode(value.nested))
print(pcall(cjson.decode, "[1, }"))
print(pcall(cjson.encode, { print }))

local cycle = {}
cycle[1] = cycle
local own = cjson.new()
own.encode_max_depth(5)
print(pcall(own.encode, cycle))

local rows = {}
for i = 1, 50 do rows[i] = { name = "row " .. i } end
print(cjson.decode(cjson.encode(rows))[50].name)

-- This one is found in cjson.so by the last searcher.
print(require("cjson.safe").decode "{")
