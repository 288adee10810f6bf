WORDS = "a the of and river mountain quietly under lantern is traveller crossed remembering old"
seed = 1


def random(limit: int) -> int:
    global seed
    seed = seed * 16807 % 2147483647
    return seed % limit


def spread(row: list[str], width: int) -> str:
    gaps = len(row) - 1
    if gaps == 0:
        return row[0]
    each, extra = divmod(width - sum(map(len, row)), gaps)
    line = row[0]
    for i in range(1, gaps + 1):
        line += " " * (each + (i <= extra)) + row[i]
    return line


def justify(paragraph: str, width: int) -> list[str]:
    result = []
    row: list[str] = []
    used = 0
    for word in paragraph.split():
        if used + len(row) + len(word) > width:
            result.append(spread(row, width))
            row, used = [], 0
        row.append(word)
        used += len(word)
    result.append(" ".join(row))
    return result


vocabulary = WORDS.split()
for n in range(1, 301):
    text = " ".join([vocabulary[random(len(vocabulary))] for _ in range(100)]) + "."
    print("Section", n)
    print("\n".join(justify(text[0].upper() + text[1:], 60)))
