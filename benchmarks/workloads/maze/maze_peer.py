from collections import deque

SIDE = 301
DIRECTIONS = [(1, 0), (0, 1), (-1, 0), (0, -1)]
seed = 1


def random(limit: int) -> int:
    global seed
    seed = seed * 16807 % 2147483647
    return seed % limit


def dig() -> list[list[str]]:
    grid = [["#"] * SIDE for _ in range(SIDE)]
    grid[1][1] = " "
    trail = [(1, 1)]
    while trail:
        here_x, here_y = trail[-1]
        choices = []
        for dx, dy in DIRECTIONS:
            x, y = here_x + 2 * dx, here_y + 2 * dy
            if 0 < x < SIDE and 0 < y < SIDE and grid[y][x] == "#":
                choices.append((dx, dy))
        if not choices:
            trail.pop()
            continue
        dx, dy = choices[random(len(choices))]
        grid[here_y + dy][here_x + dx] = " "
        grid[here_y + 2 * dy][here_x + 2 * dx] = " "
        trail.append((here_x + 2 * dx, here_y + 2 * dy))
    return grid


def solve(grid: list[list[str]]) -> int:
    steps = [[-1] * SIDE for _ in range(SIDE)]
    steps[1][1] = 0
    queue = deque([(1, 1)])
    while queue:
        here_x, here_y = queue.popleft()
        for dx, dy in DIRECTIONS:
            x, y = here_x + dx, here_y + dy
            if grid[y][x] == " " and steps[y][x] < 0:
                steps[y][x] = steps[here_y][here_x] + 1
                queue.append((x, y))
    return steps[SIDE - 2][SIDE - 2]


for n in range(1, 4):
    maze = dig()
    print(f"maze {n}: {solve(maze)} steps")
    for row in maze[:5]:
        print("".join(row[:60]))
