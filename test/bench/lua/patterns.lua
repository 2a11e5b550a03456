-- Strings: a text is put together, searched with patterns, and its words are counted and sorted.
local seed, words = 1, {}
for i = 1, 200000 do
  seed = seed * 16807 % 2147483647
  words[i] = string.char(97 + seed % 26, 97 + seed % 23, 97 + seed % 19) .. string.format("%d", seed % 7)
end
local text = table.concat(words, " ")

local checksum = 0
for _ = 1, 10 do
  local counts, distinct = {}, {}
  for word in text:gmatch("%a+%d") do
    if not counts[word] then distinct[#distinct + 1] = word end
    counts[word] = (counts[word] or 0) + 1
  end
  table.sort(distinct)
  local shouted, changes = text:gsub("(%a)(%d)", function(letter, digit) return digit .. letter:upper() end)
  checksum = checksum + counts[distinct[100]] + changes + shouted:byte(1000)
end
print(checksum)
