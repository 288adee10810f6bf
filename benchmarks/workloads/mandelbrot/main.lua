local function escapes(cx, cy)
  local x, y = 0, 0
  for _ = 1, 200 do
    x, y = x * x - y * y + cx, 2 * x * y + cy
    if x * x + y * y > 4 then return true end
  end
  return false
end

local size, members = 1600, 0
for row = 0, size - 1 do
  for column = 0, size - 1 do
    if not escapes(2 * column / size - 1.5, 2 * row / size - 1) then members = members + 1 end
  end
end
print(string.format("%.4f", 4 * members / (size * size)))
