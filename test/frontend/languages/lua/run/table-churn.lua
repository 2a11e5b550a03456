-- RUN: %like-lua %s --no-stress
-- Tables keep their entries through copying in hash order, and through emptying by `next` while keys come back.
local source, copy, sum = {}, {}, 0
for i = 1, 5000 do source["key" .. i] = i; source[i << 33] = i end
for key, value in pairs(source) do copy[key] = value end
for key in pairs(source) do sum = sum + copy[key] end
print(sum)

local removed = {}
for key in next, source do
  local first = next(copy)
  removed[#removed + 1] = first
  copy[first] = nil
end
print(#removed, next(copy))
for i = 1, #removed, 97 do
  copy[removed[i]] = true
  assert(next(copy) == removed[i])
  copy[removed[i]] = nil
  copy[-i] = true
  assert(next(copy) == -i)
  copy[-i] = nil
  assert(next(copy) == nil)
end
