local function allowed(board, row, column, digit)
  local line = board[row]
  for c = 1, 9 do
    if line[c] == digit then return false end
  end
  for r = 1, 9 do
    if board[r][column] == digit then return false end
  end
  local top, left = row - (row - 1) % 3, column - (column - 1) % 3
  for r = top, top + 2 do
    for c = left, left + 2 do
      if board[r][c] == digit then return false end
    end
  end
  return true
end

local function solve(board, cell)
  if cell == 81 then return true end
  local row, column = math.floor(cell / 9) + 1, cell % 9 + 1
  if board[row][column] ~= 0 then return solve(board, cell + 1) end
  for digit = 1, 9 do
    if allowed(board, row, column, digit) then
      board[row][column] = digit
      if solve(board, cell + 1) then return true end
    end
  end
  board[row][column] = 0
  return false
end

local puzzles = {
  "800000000 003600000 070090200 050007000 000045700 000100030 001000068 008500010 090000400",
  "100007090 030020008 009600500 005300900 010080002 600004000 300000010 040000007 007000300",
  "005300000 800000020 070010500 400005300 010070006 003200080 060500009 004000030 000009700",
}
for _, puzzle in ipairs(puzzles) do
  local board = {}
  for word in puzzle:gmatch("%d+") do
    local row = {}
    for digit in word:gmatch(".") do row[#row + 1] = tonumber(digit) end
    board[#board + 1] = row
  end
  if solve(board, 0) then
    local rows = {}
    for r, row in ipairs(board) do rows[r] = table.concat(row) end
    print(table.concat(rows, " "))
  else
    print("no solution")
  end
end
