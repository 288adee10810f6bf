local seed = 1
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local side = 301
local directions = { { x = 1, y = 0 }, { x = 0, y = 1 }, { x = -1, y = 0 }, { x = 0, y = -1 } }

local function square(value)
  local rows = {}
  for y = 1, side do
    local row = {}
    for x = 1, side do row[x] = value end
    rows[y] = row
  end
  return rows
end

local function dig()
  local grid, trail = square("#"), { { x = 2, y = 2 } }
  grid[2][2] = " "
  while #trail > 0 do
    local here, choices = trail[#trail], {}
    for _, d in ipairs(directions) do
      local x, y = here.x + 2 * d.x, here.y + 2 * d.y
      if x > 1 and x < side and y > 1 and y < side and grid[y][x] == "#" then
        choices[#choices + 1] = d
      end
    end
    if #choices == 0 then
      trail[#trail] = nil
    else
      local d = choices[random(#choices) + 1]
      grid[here.y + d.y][here.x + d.x] = " "
      grid[here.y + 2 * d.y][here.x + 2 * d.x] = " "
      trail[#trail + 1] = { x = here.x + 2 * d.x, y = here.y + 2 * d.y }
    end
  end
  return grid
end

local function solve(grid)
  local steps, queue, head, tail = square(-1), { { x = 2, y = 2 } }, 1, 1
  steps[2][2] = 0
  while head <= tail do
    local here = queue[head]
    head = head + 1
    for _, d in ipairs(directions) do
      local x, y = here.x + d.x, here.y + d.y
      if grid[y][x] == " " and steps[y][x] < 0 then
        steps[y][x] = steps[here.y][here.x] + 1
        tail = tail + 1
        queue[tail] = { x = x, y = y }
      end
    end
  end
  return steps[side - 1][side - 1]
end

for n = 1, 3 do
  local grid = dig()
  print(("maze %d: %d steps"):format(n, solve(grid)))
  for y = 1, 5 do print(table.concat(grid[y], "", 1, 60)) end
end
