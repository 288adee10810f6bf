seed = 1


def random(limit: int) -> int:
    global seed
    seed = seed * 16807 % 2147483647
    return seed % limit


def invent() -> str:
    return "".join(["aeioubcdlmnrst"[random(14)] for _ in range(3 + random(6))])


def distance(a: str, b: str) -> int:
    previous = list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        current = [i]
        for j, y in enumerate(b):
            current.append(min(previous[j + 1] + 1, current[j] + 1, previous[j] + (x != y)))
        previous = current
    return previous[-1]


def main() -> None:
    dictionary = [invent() for _ in range(3000)]
    for _ in range(40):
        typed, best, least = invent(), "", 100
        for word in dictionary:
            edits = distance(typed, word)
            if edits < least:
                best, least = word, edits
        print(f"{typed} -> {best} ({least})")


main()
