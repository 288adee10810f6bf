local seed = 1
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local function diff(old, new)
  local common = {}
  for i = 1, #old + 1 do
    local row = {}
    for j = 1, #new + 1 do row[j] = 0 end
    common[i] = row
  end
  for i = #old, 1, -1 do
    local line, row, below = old[i], common[i], common[i + 1]
    for j = #new, 1, -1 do
      row[j] = line == new[j] and below[j + 1] + 1 or math.max(below[j], row[j + 1])
    end
  end
  local changes, i, j = {}, 1, 1
  while old[i] or new[j] do
    if old[i] == new[j] then
      i, j = i + 1, j + 1
    elseif not new[j] or (old[i] and common[i + 1][j] >= common[i][j + 1]) then
      changes[#changes + 1] = "-" .. i .. " " .. old[i]
      i = i + 1
    else
      changes[#changes + 1] = "+" .. j .. " " .. new[j]
      j = j + 1
    end
  end
  return changes
end

local old, new = {}, {}
for _ = 1, 600 do
  local line = "set option" .. random(40) .. " to " .. random(10)
  local fate = random(20)
  if fate ~= 0 then old[#old + 1] = line end
  if fate ~= 1 then new[#new + 1] = fate == 2 and line:upper() or line end
end
local changes = diff(old, new)
print(table.concat(changes, "\n"))
print(#changes .. " changes")
