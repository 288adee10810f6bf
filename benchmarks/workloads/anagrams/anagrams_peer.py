seed = 1


def random(limit: int) -> int:
    global seed
    seed = seed * 16807 % 2147483647
    return seed % limit


def invent() -> str:
    return "".join(["aeioubcdlmnrst"[random(14)] for _ in range(3 + random(6))])


def main() -> None:
    families: dict[str, list[str]] = {}
    for _ in range(20_000):
        word = invent()
        family = families.setdefault("".join(sorted(word)), [])
        if word not in family:
            family.append(word)

    print(len(families), "families")
    print(sum(len(family) == 1 for family in families.values()), "words have no anagram")
    for key in sorted(families, key=lambda key: (-len(families[key]), key))[:10]:
        print(f"{key}: {' '.join(sorted(families[key]))}")


main()
