local ffi = require("ffi")

local function count_primes(limit)
  local composite = ffi.new("uint8_t[?]", limit + 1)
  local found = 0
  for n = 2, limit do
    if composite[n] == 0 then
      found = found + 1
      for multiple = n * n, limit, n do composite[multiple] = 1 end
    end
  end
  return found
end

local total = 0
for pass = 0, 149 do total = total + count_primes(1000000 + pass) end
print(total)
