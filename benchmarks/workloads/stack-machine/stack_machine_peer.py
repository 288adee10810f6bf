SOURCE = """push 0; store found; push 2; store n;
label candidate; push 2; store d;
label divisor; load n; load d; load d; mul; less; jumpif prime;
load n; load d; mod; push 1; less; jumpif next;
load d; push 1; add; store d; jump divisor;
label prime; load found; push 1; add; store found;
label next; load n; push 1; add; store n;
load n; push 40000; less; jumpif candidate;
load found; print"""


def main() -> None:
    program: list[tuple[str, str, int]] = []
    labels = {}
    for statement in SOURCE.split(";"):
        operation, _, argument = statement.strip().partition(" ")
        if operation == "label":
            labels[argument] = len(program)
        else:
            program.append((operation, argument, int(argument) if argument.isdigit() else 0))

    stack: list[int] = []
    variables: dict[str, int] = {}
    counter = executed = 0
    while counter < len(program):
        operation, argument, value = program[counter]
        counter += 1
        executed += 1
        if operation == "load":
            stack.append(variables[argument])
        elif operation == "push":
            stack.append(value)
        elif operation == "store":
            variables[argument] = stack.pop()
        elif operation == "jumpif":
            if stack.pop():
                counter = labels[argument]
        elif operation == "jump":
            counter = labels[argument]
        elif operation == "print":
            print(stack.pop())
        else:
            b, a = stack.pop(), stack.pop()
            if operation == "less":
                stack.append(1 if a < b else 0)
            elif operation == "add":
                stack.append(a + b)
            elif operation == "mul":
                stack.append(a * b)
            elif operation == "mod":
                stack.append(a % b)
            else:
                raise ValueError(f"unknown operation {operation}")
    print(executed, "instructions")


main()
