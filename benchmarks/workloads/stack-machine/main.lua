local source = [[push 0; store found; push 2; store n;
label candidate; push 2; store d;
label divisor; load n; load d; load d; mul; less; jumpif prime;
load n; load d; mod; push 1; less; jumpif next;
load d; push 1; add; store d; jump divisor;
label prime; load found; push 1; add; store found;
label next; load n; push 1; add; store n;
load n; push 40000; less; jumpif candidate;
load found; print]]

local program, labels = {}, {}
for statement in source:gmatch("[^;]+") do
  local operation, argument = statement:match("(%S+)%s*(%S*)")
  if operation == "label" then
    labels[argument] = #program + 1
  else
    program[#program + 1] = { operation = operation, argument = argument, value = tonumber(argument) }
  end
end

local stack, top, variables = {}, 0, {}
local function push(value)
  top = top + 1
  stack[top] = value
end
local function pop()
  top = top - 1
  return stack[top + 1]
end

local counter, executed = 1, 0
while program[counter] do
  local instruction = program[counter]
  local operation = instruction.operation
  counter, executed = counter + 1, executed + 1
  if operation == "load" then
    push(variables[instruction.argument])
  elseif operation == "push" then
    push(instruction.value)
  elseif operation == "store" then
    variables[instruction.argument] = pop()
  elseif operation == "jumpif" then
    if pop() ~= 0 then counter = labels[instruction.argument] end
  elseif operation == "jump" then
    counter = labels[instruction.argument]
  elseif operation == "print" then
    print(pop())
  else
    local b = pop()
    local a = pop()
    if operation == "less" then
      push(a < b and 1 or 0)
    elseif operation == "add" then
      push(a + b)
    elseif operation == "mul" then
      push(a * b)
    elseif operation == "mod" then
      push(a % b)
    else
      error("unknown operation " .. operation)
    end
  end
end
print(executed .. " instructions")
