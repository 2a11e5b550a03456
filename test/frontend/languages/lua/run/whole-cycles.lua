-- RUN: rhoc -O0 %s -o %t && %t | %exactly %s
-- RUN: rhoc -O2 %s -o %t && %t | %exactly %s
-- RUN: rhoc -i %s | %exactly %s
-- In the incremental mode, a finaliser is the sign of a whole cycle. Under stress this would take too long.
collectgarbage "incremental"
local function wait_for_cycle()
  local done = false
  local garbage = setmetatable({}, {__gc = function() done = true end})
  repeat garbage = {} until done
end
local notes = setmetatable({}, {__mode = "k"})
for round = 1, 3 do
  head = nil
  for _ = 1, 50 do
    local link = {}
    notes[link], head = {head}, link
  end
  wait_for_cycle()
  head = nil
  wait_for_cycle()
  wait_for_cycle()
  print(round .. " " .. tostring(next(notes)))
end
-- CHECK:1 nil
-- CHECK-NEXT:2 nil
-- CHECK-NEXT:3 nil
