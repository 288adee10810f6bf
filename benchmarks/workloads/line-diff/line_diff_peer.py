seed = 1


def random(limit: int) -> int:
    global seed
    seed = seed * 16807 % 2147483647
    return seed % limit


def diff(old: list[str], new: list[str]) -> list[str]:
    common = [[0] * (len(new) + 1) for _ in range(len(old) + 1)]
    for i in reversed(range(len(old))):
        line, row, below = old[i], common[i], common[i + 1]
        for j in reversed(range(len(new))):
            row[j] = below[j + 1] + 1 if line == new[j] else max(below[j], row[j + 1])
    changes = []
    i = j = 0
    while i < len(old) or j < len(new):
        if i < len(old) and j < len(new) and old[i] == new[j]:
            i += 1
            j += 1
        elif j == len(new) or (i < len(old) and common[i + 1][j] >= common[i][j + 1]):
            changes.append(f"-{i + 1} {old[i]}")
            i += 1
        else:
            changes.append(f"+{j + 1} {new[j]}")
            j += 1
    return changes


def main() -> None:
    old, new = [], []
    for _ in range(600):
        line = f"set option{random(40)} to {random(10)}"
        fate = random(20)
        if fate != 0:
            old.append(line)
        if fate != 1:
            new.append(line.upper() if fate == 2 else line)
    changes = diff(old, new)
    print("\n".join(changes))
    print(len(changes), "changes")


main()
