-- RUN: %run %s | %exactly %s
-- The functions of Lua's library that rhoc does not offer say so when they are called.
local function refusal(...) print(select(2, pcall(...))) end

refusal(debug.debug) -- CHECK: debug.debug is not offered in a compiled program
refusal(debug.getlocal) -- CHECK: debug.getlocal is not offered in a compiled program
refusal(debug.setlocal) -- CHECK: debug.setlocal is not offered in a compiled program
refusal(debug.sethook) -- CHECK: debug.sethook is not offered in a compiled program
refusal(debug.getuservalue) -- CHECK: debug.getuservalue is not offered in a compiled program
refusal(debug.setuservalue) -- CHECK: debug.setuservalue is not offered in a compiled program
refusal(debug.getregistry) -- CHECK: debug.getregistry is not offered in a compiled program
refusal(debug.setcstacklimit) -- CHECK: debug.setcstacklimit is not offered in a compiled program
