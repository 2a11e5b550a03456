-- RUN: %like-lua %s
-- The syntax errors that `load` gives are lua5.4's, without rhoc's advice.
for _, text in ipairs {
  "goto out", "break", "goto a; local x ::a:: print(x)", "local x <final> = 1", "function f() return ... end",
  "for i = 1", "for i = 1, 2, 3, 4 do end", "while a = 1 do end", "a += 1", "x = a != b", "f() = 1", "a:b = 1",
  "function f(a, ) end", "function f end", "x = '\\u{1'", "x = '\\u1'", "x = '\\u{}'",
} do
  print(load(text, "=chunk"))
end

-- A broken chunk that has passed one of lua5.4's limits is blamed for that.
for _, part in ipairs {"(", "{", "a .. ", "a + ", "function() return "} do
  for _, count in ipairs {20, 300} do
    local _, message = load("return " .. part:rep(count))
    print(part, count, message:find "C stack overflow" ~= nil)
  end
end
print((select(2, load("\nfunction f() local a" .. (", a"):rep(250))):match "too many.* line %d"))
