local seed = 1
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local function invent()
  local word = ""
  for _ = 1, 3 + random(6) do
    local i = random(14) + 1
    word = word .. ("aeioubcdlmnrst"):sub(i, i)
  end
  return word
end

local function distance(a, b)
  local previous = {}
  for j = 0, #b do previous[j] = j end
  for i = 1, #a do
    local current = { [0] = i }
    for j = 1, #b do
      local cost = a:byte(i) == b:byte(j) and 0 or 1
      current[j] = math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + cost)
    end
    previous = current
  end
  return previous[#b]
end

local dictionary = {}
for i = 1, 3000 do dictionary[i] = invent() end
for _ = 1, 40 do
  local typed, best, least = invent(), "", 100
  for _, word in ipairs(dictionary) do
    local edits = distance(typed, word)
    if edits < least then best, least = word, edits end
  end
  print(("%s -> %s (%d)"):format(typed, best, least))
end
