-- A persistent balanced tree that grows to a quarter of a million keys, and lookups in it.
local function height(tree) return tree and tree.height or 0 end

local function node(left, key, right)
  return { left = left, key = key, right = right, height = 1 + math.max(height(left), height(right)) }
end

local function rotate_right(left, key, right) return node(left.left, left.key, node(left.right, key, right)) end
local function rotate_left(left, key, right) return node(node(left, key, right.left), right.key, right.right) end

local function balance(left, key, right)
  if height(left) > height(right) + 1 then
    if height(left.left) < height(left.right) then left = rotate_left(left.left, left.key, left.right) end
    return rotate_right(left, key, right)
  elseif height(right) > height(left) + 1 then
    if height(right.right) < height(right.left) then right = rotate_right(right.left, right.key, right.right) end
    return rotate_left(left, key, right)
  end
  return node(left, key, right)
end

local function add(tree, key)
  if not tree then return node(nil, key, nil) end
  if key < tree.key then return balance(add(tree.left, key), tree.key, tree.right) end
  if key > tree.key then return balance(tree.left, tree.key, add(tree.right, key)) end
  return tree
end

local function has(tree, key)
  if not tree then return 0 elseif key < tree.key then return has(tree.left, key) end
  if key > tree.key then return has(tree.right, key) end
  return 1
end

local tree, seed, found = nil, 1, 0
for _ = 1, 300000 do
  seed = seed * 16807 % 2147483647
  tree = add(tree, seed % 1000003)
end
for i = 0, 1000002 do found = found + has(tree, i) end
print(height(tree))
print(found)
