local function counter(step)
  local total = 0
  return function(times)
    for i = 1, times do
      total = total + step
    end
    return total
  end
end

local by_two = counter(2)
print(by_two(3)) -- Prints: 6
