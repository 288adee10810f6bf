local seed = 1
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local function spread(row, width)
  local gaps, spaces, line = #row - 1, width, row[1]
  for _, word in ipairs(row) do spaces = spaces - #word end
  for i = 1, gaps do
    local extra = i <= spaces % gaps and 1 or 0
    line = line .. (" "):rep(math.floor(spaces / gaps) + extra) .. row[i + 1]
  end
  return line
end

local function justify(paragraph, width)
  local result, row, used = {}, {}, 0
  for word in paragraph:gmatch("%S+") do
    if used + #row + #word > width then
      result[#result + 1] = spread(row, width)
      row, used = {}, 0
    end
    row[#row + 1] = word
    used = used + #word
  end
  result[#result + 1] = table.concat(row, " ")
  return result
end

local words = "a the of and river mountain quietly under lantern is traveller crossed remembering old"
local vocabulary = {}
for word in words:gmatch("%S+") do vocabulary[#vocabulary + 1] = word end
for n = 1, 300 do
  local chosen = {}
  for i = 1, 100 do chosen[i] = vocabulary[random(#vocabulary) + 1] end
  local paragraph = table.concat(chosen, " ") .. "."
  print("Section " .. n)
  print(table.concat(justify(paragraph:sub(1, 1):upper() .. paragraph:sub(2), 60), "\n"))
end
