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

local function contains(list, value)
  for i = 1, #list do
    if list[i] == value then return true end
  end
  return false
end

local families, keys = {}, {}
for _ = 1, 20000 do
  local word = invent()
  local letters = {}
  for i = 1, #word do letters[i] = word:sub(i, i) end
  table.sort(letters)
  local key = table.concat(letters)
  if not families[key] then families[key], keys[#keys + 1] = {}, key end
  if not contains(families[key], word) then table.insert(families[key], word) end
end

local alone = 0
for _, family in pairs(families) do
  if #family == 1 then alone = alone + 1 end
end
print(#keys .. " families")
print(alone .. " words have no anagram")
table.sort(keys, function(a, b)
  if #families[a] ~= #families[b] then return #families[a] > #families[b] end
  return a < b
end)
for i = 1, 10 do
  table.sort(families[keys[i]])
  print(keys[i] .. ": " .. table.concat(families[keys[i]], " "))
end
