local size = 3000

local function entry(i, j)
  return 1 / ((i + j) * (i + j + 1) * 0.5 + i + 1)
end

local function times(v, transposed)
  local result = {}
  for i = 0, size - 1 do
    local total = 0
    for j = 0, size - 1 do
      total = total + (transposed and entry(j, i) or entry(i, j)) * v[j]
    end
    result[i] = total
  end
  return result
end

local u, v = {}, nil
for i = 0, size - 1 do u[i] = 1 end
for _ = 1, 10 do
  v = times(times(u, false), true)
  u = times(times(v, false), true)
end
local uv, vv = 0, 0
for i = 0, size - 1 do
  uv = uv + u[i] * v[i]
  vv = vv + v[i] * v[i]
end
print(string.format("%.9f", math.sqrt(uv / vv)))
