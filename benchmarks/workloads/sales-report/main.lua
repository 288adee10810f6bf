local seed = 1
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local function sorted_keys(map, order)
  local keys = {}
  for key in pairs(map) do keys[#keys + 1] = key end
  table.sort(keys, order)
  return keys
end

local regions = { "north", "south", "east", "west", "centre" }
local goods = { "anvil", "bolt", "chain", "drill", "easel", "funnel", "gauge", "hinge" }
local rows = {}
for i = 1, 50000 do
  local region = regions[random(5) + 1]
  local item = goods[random(8) + 1]
  local units = 1 + random(12)
  local price = (100 + random(9900)) / 100
  rows[i] = ("%s,%s,c%d,%d,%.2f"):format(region, item, random(2000), units, price)
end

local groups, customers = {}, {}
for _, row in ipairs(rows) do
  local region, item, customer, units, price = row:match("^([^,]*),([^,]*),([^,]*),([^,]*),(.*)")
  local key = region .. " " .. item
  units = tonumber(units)
  local amount = units * tonumber(price)
  local totals = groups[key]
  if not totals then
    totals = { orders = 0, units = 0, revenue = 0 }
    groups[key] = totals
  end
  totals.orders = totals.orders + 1
  totals.units = totals.units + units
  totals.revenue = totals.revenue + amount
  customers[customer] = (customers[customer] or 0) + amount
end

for _, key in ipairs(sorted_keys(groups)) do
  local totals = groups[key]
  print(("%14s%7d%8d%12.2f"):format(key, totals.orders, totals.units, totals.revenue))
end
local best = sorted_keys(customers, function(a, b) return customers[a] > customers[b] end)
for i = 1, 5 do print(("%s spent %.2f"):format(best[i], customers[best[i]])) end
