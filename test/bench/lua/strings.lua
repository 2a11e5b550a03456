-- Strings: an edit distance byte by byte, and many short strings made and joined.
local function random_text(n, seed)
  local letters = {}
  for i = 1, n do
    seed = seed * 16807 % 2147483647
    letters[i] = string.char(97 + seed % 4)
  end
  return table.concat(letters)
end

local function least(a, b) if a < b then return a end return b end

local function distance(s, t)
  local row = {}
  for j = 0, #t do row[j] = j end
  for i = 1, #s do
    local diagonal = row[0]
    row[0] = i
    for j = 1, #t do
      local best = least(least(row[j - 1], row[j]) + 1, diagonal + (s:byte(i) == t:byte(j) and 0 or 1))
      diagonal = row[j]
      row[j] = best
    end
  end
  return row[#t]
end

local function count_sevens(limit)
  local count = 0
  for i = 0, limit - 1 do
    local line = "item " .. i .. ": " .. i * i
    for j = 1, #line do
      if line:byte(j) == 55 then count = count + 1 end
    end
  end
  return count
end

print(distance(random_text(6000, 1), random_text(6000, 2)))
print(count_sevens(1500000))
