WIDTH, HEIGHT = 64, 48
seed = 1


def random(limit: int) -> int:
    global seed
    seed = seed * 16807 % 2147483647
    return seed % limit


def neighbours(world: list[list[int]], x: int, y: int) -> int:
    total = -world[y][x]
    for dy in (-1, 0, 1):
        row = world[(y + dy) % HEIGHT]
        for dx in (-1, 0, 1):
            total += row[(x + dx) % WIDTH]
    return total


def advance(world: list[list[int]]) -> list[list[int]]:
    following = [[0] * WIDTH for _ in range(HEIGHT)]
    for y in range(HEIGHT):
        for x in range(WIDTH):
            around = neighbours(world, x, y)
            if around == 3 or (around == 2 and world[y][x]):
                following[y][x] = 1
    return following


def main() -> None:
    world = [[int(random(3) == 0) for _ in range(WIDTH)] for _ in range(HEIGHT)]
    for generation in range(1, 201):
        world = advance(world)
        if generation % 50 == 0:
            print(f"generation {generation}: {sum(map(sum, world))} alive")
    for row in world:
        print("".join("#" if cell else "." for cell in row))


main()
