local floor = math.floor
local total = 0
for start = 1, 30000000 do
  local n = start
  while n > 0 do
    total = total + n % 10
    n = floor(n / 10)
  end
end
print(total)
