local seed = 1
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local width, height = 64, 48

local function neighbours(world, x, y)
  local total = -world[y][x]
  for dy = -1, 1 do
    local row = world[(y + dy - 1) % height + 1]
    for dx = -1, 1 do total = total + row[(x + dx - 1) % width + 1] end
  end
  return total
end

local function advance(world)
  local following = {}
  for y = 1, height do
    local row = {}
    for x = 1, width do
      local around = neighbours(world, x, y)
      row[x] = (around == 3 or (around == 2 and world[y][x] == 1)) and 1 or 0
    end
    following[y] = row
  end
  return following
end

local world = {}
for y = 1, height do
  world[y] = {}
  for x = 1, width do world[y][x] = random(3) == 0 and 1 or 0 end
end
for generation = 1, 200 do
  world = advance(world)
  if generation % 50 == 0 then
    local alive = 0
    for _, row in ipairs(world) do
      for _, cell in ipairs(row) do alive = alive + cell end
    end
    print(("generation %d: %d alive"):format(generation, alive))
  end
end
for _, row in ipairs(world) do print((table.concat(row):gsub(".", { ["0"] = ".", ["1"] = "#" }))) end
