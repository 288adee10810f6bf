"""long_script.py LINES: prints a script of functions with loops, which checks their results."""

import sys

PIECE = """\
function score{number}(limit: Number): Number {{
    total = 0
    for i in 1..limit {{
        if i % {divisor} = 0 {{ total += i * {number} }} else {{ total -= 1 }}
    }}
    return total
}}
label{number} = "score " + score{number}({limit})
expect label{number} = "score {score}"

"""


def main() -> None:
    for number in range(int(sys.argv[1]) // PIECE.count("\n")):
        divisor, limit = number % 7 + 2, number % 50 + 100
        score = sum(-1 if i % divisor else i * number for i in range(1, limit + 1))
        sys.stdout.write(PIECE.format(number=number, divisor=divisor, limit=limit, score=score))


if __name__ == "__main__":
    main()
