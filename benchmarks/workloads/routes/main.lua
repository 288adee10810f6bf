local seed = 1
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local function enqueue(heap, visit)
  local i = #heap + 1
  heap[i] = visit
  while i > 1 do
    local parent = math.floor(i / 2)
    if heap[parent].cost <= heap[i].cost then break end
    heap[parent], heap[i] = heap[i], heap[parent]
    i = parent
  end
end

local function dequeue(heap)
  local nearest, size = heap[1], #heap - 1
  heap[1] = heap[size + 1]
  heap[size + 1] = nil
  local i = 1
  while 2 * i <= size do
    local child = 2 * i
    if child < size and heap[child + 1].cost < heap[child].cost then child = child + 1 end
    if heap[i].cost <= heap[child].cost then break end
    heap[i], heap[child] = heap[child], heap[i]
    i = child
  end
  return nearest
end

local function distances(roads, start)
  local best, heap = { [start] = 0 }, { { cost = 0, town = start } }
  while heap[1] do
    local visit = dequeue(heap)
    if visit.cost <= best[visit.town] then
      for _, road in ipairs(roads[visit.town]) do
        local cost, known = visit.cost + road.distance, best[road.target]
        if not known or cost < known then
          best[road.target] = cost
          enqueue(heap, { cost = cost, town = road.target })
        end
      end
    end
  end
  return best
end

local towns, roads = 20000, {}
for town = 0, towns - 1 do roads[town] = {} end
for town = 0, towns - 1 do
  for _ = 1, 3 do
    local other = random(towns)
    local distance = 1 + random(100)
    table.insert(roads[town], { target = other, distance = distance })
    table.insert(roads[other], { target = town, distance = distance })
  end
end
for start = 0, 11 do
  local count, farthest, total = 0, 0, 0
  for _, cost in pairs(distances(roads, start)) do
    count, farthest, total = count + 1, math.max(farthest, cost), total + cost
  end
  print(("from %d: %d towns, farthest %d, total %d"):format(start, count, farthest, total))
end
