-- Short-lived trees of many sizes, beside one of a million nodes that stays alive.
local function make(depth) return depth > 0 and { left = make(depth - 1), n = depth, right = make(depth - 1) } end
local function weigh(tree) return tree and weigh(tree.left) + tree.n + weigh(tree.right) or 0 end

local kept, count = make(20), 262144
for depth = 4, 16, 4 do
  local sum = 0
  for _ = 1, count do sum = sum + weigh(make(depth)) end
  print(sum)
  count = count / 16
end
print(weigh(kept))
