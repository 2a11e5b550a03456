-- Fields, methods and inheritance: shapes of three classes drift about and are measured.
local function class(base)
  local new = setmetatable({}, base)
  new.__index = new
  return new
end

local Shape = class()
function Shape:move(dx, dy) self.x, self.y = self.x + dx, self.y + dy end
function Shape:weight() return self:area() * (self.x - self.y) end

local Square, Circle, Ring = class(Shape), class(Shape), nil
function Square:area() return self.side * self.side end
function Circle:area() return 3.25 * self.radius * self.radius end
Ring = class(Circle)
function Ring:area() return Circle.area(self) - self.hole end

local total = 0
for round = 1, 3000 do
  local shapes = {}
  for i = 1, 300 do
    shapes[#shapes + 1] = setmetatable({x = 0.5, y = i + 0.5, side = 1.5}, Square)
    shapes[#shapes + 1] = setmetatable({x = round + 0.5, y = 0.5, radius = 2.5}, Circle)
    shapes[#shapes + 1] = setmetatable({radius = 4.5, hole = 0.25, x = 1.5, y = 2.5}, Ring)
  end
  for _, shape in ipairs(shapes) do
    shape:move(0.25, -0.25)
    total = total + shape:weight()
  end
end
print(string.format("%.6f", total))
