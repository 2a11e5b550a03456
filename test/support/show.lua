-- Prints values so that two implementations can be compared: no addresses, and keys in order.
local function text(value, depth)
  if type(value) == "string" then
    return '"' .. value:gsub("[^ -~]", function(c) return "\\" .. c:byte() end) .. '"'
  elseif value ~= value then
    return "nan"
  elseif type(value) == "table" and depth < 3 then
    local parts = {}
    for k, v in next, value do parts[#parts + 1] = text(k, depth + 1) .. "=" .. text(v, depth + 1) end
    table.sort(parts)
    return "{" .. table.concat(parts, ",") .. "}"
  end
  return (type(value) == "number" or type(value) == "boolean") and tostring(value) or type(value)
end

function show(...)
  local values = table.pack(...)
  for i = 1, values.n do values[i] = text(values[i], 0) end
  print(table.concat(values, " "))
end

function try(...) show(pcall(...)) end
