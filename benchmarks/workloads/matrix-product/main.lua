local size = 1100

local function matrix(entry)
  local rows = {}
  for i = 1, size do
    local row = {}
    for j = 1, size do row[j] = entry(i - 1, j - 1) end
    rows[i] = row
  end
  return rows
end

local function multiply(a, b)
  local c = matrix(function() return 0 end)
  for i = 1, size do
    local row = c[i]
    for k = 1, size do
      local factor, other = a[i][k], b[k]
      for j = 1, size do row[j] = row[j] + factor * other[j] end
    end
  end
  return c
end

local a = matrix(function(i, j) return (i + 2 * j) % 17 / 8 end)
local b = matrix(function(i, j) return (3 * i + j) % 13 / 4 end)
local total = 0
for _, row in ipairs(multiply(a, b)) do
  for j = 1, size do total = total + row[j] end
end
print(string.format("%.5f", total))
