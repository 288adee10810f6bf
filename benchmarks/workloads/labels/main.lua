local matches = 0
for i = 1, 4000000 do
  local label = "item-" .. i .. "-" .. i % 97
  if label:find("^item%-.*7%-%d$") then matches = matches + 1 end
end
print(matches)
