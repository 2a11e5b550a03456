-- REQUIRES: lua
-- RUN: %like-lua %s
require "show"
local text = utf8.char(65, 0xe9, 0x20ac, 0x1f600)
show(text, utf8.char(), utf8.char(0x7fffffff), utf8.charpattern)
try(utf8.char, -1)
show(utf8.codepoint(text, 1, -1))
try(utf8.codepoint, text, 3)
show(utf8.len(text), utf8.len(text, 4), utf8.len(""))
for _, odd in ipairs {"a\x80", "\xc0\x80", "\xe2\x82", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xfe"} do
  show(utf8.len(odd))
  show(utf8.len(odd, 1, -1, true))
end
for position, code in utf8.codes(text) do show(position, code) end
for position, code in utf8.codes("\xed\xa0\x80", true) do show(position, code) end
for steps = -5, 6 do show(steps, utf8.offset(text, steps), utf8.offset(text, steps, 4)) end
show(utf8.offset(text, 0, 6))
try(utf8.offset, text, 1, 3)
