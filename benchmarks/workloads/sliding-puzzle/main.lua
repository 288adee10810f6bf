local function slide(board, a, b)
  if a > b then a, b = b, a end
  return board:sub(1, a - 1) .. board:sub(b, b) .. board:sub(a + 1, b - 1) .. board:sub(a, a)
    .. board:sub(b + 1)
end

local function neighbours(board)
  local gap, found = board:find("_", 1, true), {}
  if gap > 3 then found[#found + 1] = slide(board, gap, gap - 3) end
  if gap <= 6 then found[#found + 1] = slide(board, gap, gap + 3) end
  if gap % 3 ~= 1 then found[#found + 1] = slide(board, gap, gap - 1) end
  if gap % 3 ~= 0 then found[#found + 1] = slide(board, gap, gap + 1) end
  return found
end

local goal = "12345678_"
local towards, frontier, hardest, depth = { [goal] = "" }, { goal }, goal, 0
while #frontier > 0 do
  print(depth .. " moves: " .. #frontier .. " boards")
  hardest = frontier[1]
  local following = {}
  for _, board in ipairs(frontier) do
    for _, other in ipairs(neighbours(board)) do
      if not towards[other] then
        towards[other] = board
        following[#following + 1] = other
      end
    end
  end
  frontier, depth = following, depth + 1
end
while hardest ~= "" do
  print(hardest)
  hardest = towards[hardest]
end
