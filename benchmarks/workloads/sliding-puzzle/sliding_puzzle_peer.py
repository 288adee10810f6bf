GOAL = "12345678_"


def slide(board: str, a: int, b: int) -> str:
    tiles = list(board)
    tiles[a], tiles[b] = tiles[b], tiles[a]
    return "".join(tiles)


def neighbours(board: str) -> list[str]:
    gap = board.index("_")
    found = []
    if gap >= 3:
        found.append(slide(board, gap, gap - 3))
    if gap < 6:
        found.append(slide(board, gap, gap + 3))
    if gap % 3 > 0:
        found.append(slide(board, gap, gap - 1))
    if gap % 3 < 2:
        found.append(slide(board, gap, gap + 1))
    return found


def main() -> None:
    towards = {GOAL: ""}
    frontier, hardest, depth = [GOAL], GOAL, 0
    while frontier:
        print(f"{depth} moves: {len(frontier)} boards")
        hardest = frontier[0]
        following = []
        for board in frontier:
            for other in neighbours(board):
                if other not in towards:
                    towards[other] = board
                    following.append(other)
        frontier = following
        depth += 1
    while hardest:
        print(hardest)
        hardest = towards[hardest]


main()
