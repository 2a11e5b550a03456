-- REQUIRES: lua
-- RUN: %like-lua %s
require "show"
local list = {"b"}
table.insert(list, "d")
table.insert(list, 1, "a")
table.insert(list, 3, "c")
show(list)
try(table.insert, list, 6, "f")
try(table.insert, list)
show(table.concat(list), table.concat(list, ", ", 2, 3), table.concat({1, 2.5}, "+"), table.concat({}, "x"))
try(table.concat, {1, {}})
show(table.remove(list), table.remove(list, 1), table.remove(list, 3), table.remove({}), list)
show(table.move({1, 2, 3, 4}, 1, 3, 2), table.move({1, 2, 3, 4}, 2, 4, 1), table.move({1, 2}, 1, 2, 3, {"a"}))
show(table.pack(), table.pack(1, nil, 3))
show(table.unpack({1, 2, 3}))
show(table.unpack({1, 2, 3}, 2, 5))
try(table.unpack, {}, 1, 1 << 40)

local numbers, words = {5, 2.5, 8, 1, 9, 3}, {"pear", "fig", "plum", "apple", "kiwi", "yam"}
table.sort(numbers)
table.sort(words, function(a, b) return #a > #b end)
show(numbers, words)
try(table.sort, {1, 2, 3, 4, 5}, function() return true end)
try(table.sort, {1, "a"})
