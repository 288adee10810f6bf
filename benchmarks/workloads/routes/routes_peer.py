from heapq import heappop, heappush

TOWNS = 20_000
seed = 1


def random(limit: int) -> int:
    global seed
    seed = seed * 16807 % 2147483647
    return seed % limit


def distances(roads: list[list[tuple[int, int]]], start: int) -> dict[int, int]:
    best = {start: 0}
    heap = [(0, start)]
    while heap:
        so_far, town = heappop(heap)
        if so_far > best[town]:
            continue
        for target, distance in roads[town]:
            cost = so_far + distance
            if target not in best or cost < best[target]:
                best[target] = cost
                heappush(heap, (cost, target))
    return best


def main() -> None:
    roads: list[list[tuple[int, int]]] = [[] for _ in range(TOWNS)]
    for town in range(TOWNS):
        for _ in range(3):
            other = random(TOWNS)
            distance = 1 + random(100)
            roads[town].append((other, distance))
            roads[other].append((town, distance))
    for start in range(12):
        found = distances(roads, start).values()
        print(f"from {start}: {len(found)} towns, farthest {max(found)}, total {sum(found)}")


main()
