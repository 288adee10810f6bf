local seen, words = {}, {}
for line in io.lines(arg[1]) do
  for word in line:gmatch("%S+") do seen[word] = (seen[word] or 0) + 1 end
end
for word in pairs(seen) do words[#words + 1] = word end
table.sort(words, function(a, b)
  if seen[a] ~= seen[b] then return seen[a] > seen[b] end
  return a < b
end)
for i = 1, 20 do print(words[i] .. " " .. seen[words[i]]) end
