PUZZLES = [
    "800000000 003600000 070090200 050007000 000045700 000100030 001000068 008500010 090000400",
    "100007090 030020008 009600500 005300900 010080002 600004000 300000010 040000007 007000300",
    "005300000 800000020 070010500 400005300 010070006 003200080 060500009 004000030 000009700",
]


def allowed(board: list[list[int]], row: int, column: int, digit: int) -> bool:
    if digit in board[row]:
        return False
    for line in board:
        if line[column] == digit:
            return False
    top, left = row - row % 3, column - column % 3
    for line in board[top : top + 3]:  # noqa: SIM110 (a generator is slower)
        if digit in line[left : left + 3]:
            return False
    return True


def solve(board: list[list[int]], cell: int) -> bool:
    if cell == 81:
        return True
    row, column = divmod(cell, 9)
    if board[row][column]:
        return solve(board, cell + 1)
    for digit in range(1, 10):
        if allowed(board, row, column, digit):
            board[row][column] = digit
            if solve(board, cell + 1):
                return True
    board[row][column] = 0
    return False


for puzzle in PUZZLES:
    grid = [[int(digit) for digit in row] for row in puzzle.split()]
    if solve(grid, 0):
        print(" ".join("".join(map(str, row)) for row in grid))
    else:
        print("no solution")
