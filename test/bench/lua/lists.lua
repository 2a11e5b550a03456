-- Short-lived lists: building, filtering, reversing and merge sort.
local function cons(head, tail) return { head = head, tail = tail } end

local function randoms(n, seed)
  if n > 0 then return cons(seed % 10007, randoms(n - 1, seed * 16807 % 2147483647)) end
end

local function evens(xs)
  if not xs then return nil elseif xs.head % 2 == 0 then return cons(xs.head, evens(xs.tail)) end
  return evens(xs.tail)
end

local function reverse(xs, done) if xs then return reverse(xs.tail, cons(xs.head, done)) end return done end
local function alternate(xs) if xs and xs.tail then return cons(xs.head, alternate(xs.tail.tail)) end return xs end

local function merge(xs, ys)
  if not xs or not ys then return xs or ys end
  if xs.head <= ys.head then return cons(xs.head, merge(xs.tail, ys)) end
  return cons(ys.head, merge(xs, ys.tail))
end

local function sort(xs)
  if xs and xs.tail then return merge(sort(alternate(xs)), sort(alternate(xs.tail))) end
  return xs
end

local function digest(xs, sum) if xs then return digest(xs.tail, (sum * 31 + xs.head) % 1000003) end return sum end

local total = 0
for round = 1, 400 do
  local xs = randoms(2000, round)
  total = digest(reverse(evens(xs), sort(xs)), total)
end
print(total)
