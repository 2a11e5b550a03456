-- RUN: %like-lua %s
-- Debian's LuaFileSystem: userdata with methods, an iterator that closes, and io's files seen from C.
local lfs = require "lfs"
assert(lfs.mkdir("made"))
print(lfs.mkdir("made"))
for i = 1, 3 do
  local file <close> = assert(io.open("made/" .. i, "w"))
  file:write(("x"):rep(i))
  print(lfs.lock(file, "w"), lfs.unlock(file))
end

local names = {}
for name in lfs.dir("made") do names[#names + 1] = name end
table.sort(names)
print(table.concat(names, " "))
print(lfs.attributes("made", "mode"), lfs.attributes("made/3").size, lfs.touch("made/1", 5, 7))
print(lfs.attributes("made/1", "modification"), lfs.attributes("absent"))

local next_name, folder = lfs.dir("made")
folder:close()
print(pcall(next_name, folder))
print(pcall(lfs.dir, "absent"))
print(pcall(lfs.attributes, {}))
print(pcall(lfs.lock, folder, "w"))

for i = 1, 3 do os.remove("made/" .. i) end
print(lfs.rmdir("made"))
