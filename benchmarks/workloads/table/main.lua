local target = 20000
local ways = { [0] = 1 }
for amount = 1, target do ways[amount] = 0 end
for part = 1, target do
  for amount = part, target do
    ways[amount] = (ways[amount] + ways[amount - part]) % 1000000007
  end
end
print(ways[target])
