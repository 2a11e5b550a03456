-- A coroutine hands out the words of a text, and a table with a default counts them.
-- Prints: the 3
-- Prints-NEXT: cat 2
local function words(text)
  return coroutine.wrap(function()
    for word in text:gmatch("%a+") do coroutine.yield(word:lower()) end
  end)
end

local counts = setmetatable({}, {__index = function() return 0 end})
for word in words("The cat saw the dog, and the other cat.") do counts[word] = counts[word] + 1 end

local ranked = {}
for word, count in pairs(counts) do
  if count > 1 then ranked[#ranked + 1] = word end
end
table.sort(ranked, function(a, b) return counts[a] > counts[b] end)
for _, word in ipairs(ranked) do print(word .. " " .. counts[word]) end
