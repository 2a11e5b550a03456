-- RUN: %run %s | %exactly %s
-- The functions of Lua's library that rhoc does not offer say so when they are called.
local function refusal(...) print(select(2, pcall(...))) end

refusal(debug.getuservalue) -- CHECK: debug.getuservalue is not offered in a compiled program
refusal(debug.setuservalue) -- CHECK: debug.setuservalue is not offered in a compiled program
refusal(debug.getregistry) -- CHECK: debug.getregistry is not offered in a compiled program
