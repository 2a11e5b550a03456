local up = {}
local function f(x, t, ...)
  local c <close> = x + t.y
  t:m(up[1].z, #g, "a\tb" // 2, "s" .. x)
  for k in t do end
end
f(error)

-- The spelling of notes is part of the IR's text. \09 is a tab.
-- RUN: rhoc --emit=ir --passes= %s -o - | FileCheck %s
-- CHECK: @chunk{{.*}} "0\090\090\091"
-- CHECK: "0\09upvalue '_ENV'"
-- CHECK: "0\09local 'f'"
-- CHECK: function @f{{.*}} "2\096\092\091"
-- CHECK: "2\09local 'x'\09field 'y'"
-- CHECK: lua_mark_for_closing{{.*}} "2\09c"
-- CHECK: "2\09field 'integer index'"
-- CHECK: "2\09constant 'a'\09"
-- CHECK: "2\09\09local 'x'"
-- CHECK: "2\09method 'm'"
-- CHECK: "2\09for iterator 'for iterator'"
-- CHECK: "2\09metamethod 'close'"
