-- REQUIRES: lua
-- RUN: %like-lua %s
-- string.dump is in not-offered.lua.
require "show"
show(string.len(""), string.len("a\0b"), string.lower("AZ@[az"), string.upper("az`{AZ"), string.reverse("abc"))
show(string.sub("hello", 2, -2), string.sub("hello", -3), string.sub("hello", 0, 99), string.sub("hello", 4, 2))
show(string.byte("abc"), string.byte("abc", 2, -1))
show(string.char(), string.char(72, 0, 255))
try(string.char, 256)
show(string.rep("ab", 3), string.rep("ab", 3, ", "), string.rep("ab", 1, ","), string.rep("ab", 0), string.rep("", 3, "-"))
show("10" + 1, "10" - 1, "3" * "4", "1" / 2, "7" % 4, "2" ^ 3, "7" // 2, -"2")

show(string.find("a.b", ".", 1, true))
show(string.find("key = value", "(%w+) = ()"))
show(string.find("abc", "b", -1), string.find("abc", "", 5))
show(string.match("2024-05", "^(%d+)-(%d+)$"))
show(string.match("f(a(b))c", "%b()"), string.match("THE cat", "%f[%l]%a+"), string.match("abab", "(ab)%1"))
show(string.match("<a><b>", "<.->"), string.match("<a><b>", "<.*>"), string.match("ac", "ab?c"), string.match("a]^-", "[]^-]+"))
for _, class in ipairs {"a", "c", "d", "g", "l", "p", "s", "u", "w", "x", "A", "D", "."} do
  show(class, (string.gsub("aZ5f .\t\200", "[^%" .. class .. "]", "")))
end
for _, malformed in ipairs {"%", "[a", "(a", "a)", "%b(", "%fa", "%1", "%0"} do try(string.match, "a", malformed) end
for key, value in string.gmatch("a=1, b=2", "(%a)=(%d)") do show(key, value) end
for word in string.gmatch("one,,two", "%a*", 2) do show(word) end
show(string.gsub("hello world", "(o)", "[%1%0%%]"))
show(string.gsub("abc", "", "-", 2))
show(string.gsub("aaa", "^a", 1))
show(string.gsub("$a $b", "%$(%a)", {a = 1}))
show(string.gsub("abc", ".", function(c) return c ~= "b" and c:upper() end))
try(string.gsub, "a", "a", "%2")
try(string.gsub, "a", "a", "%")

show(string.format("%d|%5d|%-5d|%+03i|%x|%#X|%o|%c|100%%", 1, 2, 3, 4, 255, 255, 8, 65))
show(string.format("%.2f|%10.3e|%g|%a|%s|%5s|%-5s|%.2s|%p", 1 / 3, 1234.5, 1e20, 1.5, nil, "a", "b", "cdef", 1))
show(string.format("%q %q %q %q %q %q %q", 'a"\n\0001', 0.5, 1 / 0, -1 / 0, 0 / 0, math.mininteger, true))
try(string.format, "%d")
try(string.format, "%d", 1.5)
try(string.format, "%y", 1)
try(string.format, "%100d", 1)

for _, format in ipairs {"b", "B", "h", "H", "i", "I", "i3", "l", "L", "j", "J", "T", "i16", "I16", "f", "d", "n"} do
  local little, big = string.pack("<" .. format, 100), string.pack(">" .. format, 100)
  show(format, string.packsize(format), little, big, string.unpack("=" .. format, little), string.unpack(">" .. format, big))
  try(function() return string.unpack(format, string.pack(format, -128)) end)
end
local packed = string.pack("z s1 x c4 !4 Xi4 i2", "ab", "cde", "f", 7)
show(packed, string.unpack("z s1 x c4 !4 Xi4 i2", packed))
show(string.packsize("!8 b d"), string.unpack("b", "abc", -1))
try(string.pack, "b", 128)
try(string.pack, "b", -129)
try(string.pack, "y")
try(string.packsize, "z")
try(string.unpack, "i4", "abc")
try(string.unpack, "i9", ("\1"):rep(9))
