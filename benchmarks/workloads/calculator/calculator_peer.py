from dataclasses import dataclass

seed = 1


def random(limit: int) -> int:
    global seed
    seed = seed * 16807 % 2147483647
    return seed % limit


@dataclass(slots=True)
class Node:
    label: str
    children: tuple["Node", ...] = ()


def invent(depth: int) -> str:
    if depth == 0:
        return "xyz"[random(3)] if random(3) == 0 else str(random(20))
    source = f"{invent(depth - 1)} {'+-*'[random(3)]} {invent(random(depth))}"
    return f"({source})" if random(2) == 0 else source


def tokenise(source: str) -> list[str]:
    tokens, pending = [], ""
    for c in source + ";":
        if c in "0123456789":
            pending += c
            continue
        if pending:
            tokens.append(pending)
        pending = ""
        if c != " ":
            tokens.append(c)
    return tokens


class Parser:
    def __init__(self, tokens: list[str]) -> None:
        self.tokens, self.position = tokens, 0

    def factor(self) -> Node:
        token = self.tokens[self.position]
        self.position += 1
        if token != "(":
            return Node(token)
        inner = self.expression()
        self.position += 1
        return inner

    def term(self) -> Node:
        node = self.factor()
        while self.tokens[self.position] == "*":
            self.position += 1
            node = Node("*", (node, self.factor()))
        return node

    def expression(self) -> Node:
        node = self.term()
        while (operator := self.tokens[self.position]) in ("+", "-"):
            self.position += 1
            node = Node(operator, (node, self.term()))
        return node


def evaluate(node: Node, variables: dict[str, int]) -> int:
    if not node.children:
        return variables[node.label] if node.label in variables else int(node.label)
    a, b = evaluate(node.children[0], variables), evaluate(node.children[1], variables)
    if node.label == "+":
        return (a + b) % 10007
    if node.label == "-":
        return (a - b) % 10007
    return a * b % 10007


total = 0
for n in range(1, 4001):
    text = invent(6)
    value = evaluate(Parser(tokenise(text)).expression(), {"x": n, "y": 7, "z": n % 13})
    total += value
    if n % 1000 == 0:
        print(f"{text} = {value}")
print("total", total)
