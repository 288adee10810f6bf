local size = 250
local heat, following = {}, {}
for i = 0, size * size - 1 do
  heat[i] = i < size and 100 or 0
  following[i] = heat[i]
end
for _ = 1, 15000 do
  for y = 1, size - 2 do
    for i = y * size + 1, y * size + size - 2 do
      following[i] = 0.25 * (heat[i - 1] + heat[i + 1] + heat[i - size] + heat[i + size])
    end
  end
  heat, following = following, heat
end
local total = 0
for i = 0, size * size - 1 do total = total + heat[i] end
print(string.format("%.3f", total))
