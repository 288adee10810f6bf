local seed = 1
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end

local names, operators = { "x", "y", "z" }, { "+", "-", "*" }

local function invent(depth)
  if depth == 0 then return random(3) == 0 and names[random(3) + 1] or tostring(random(20)) end
  local left = invent(depth - 1)
  local operator = operators[random(3) + 1]
  local source = left .. " " .. operator .. " " .. invent(random(depth))
  return random(2) == 0 and "(" .. source .. ")" or source
end

local function tokenise(source)
  local tokens, pending = {}, ""
  source = source .. ";"
  for i = 1, #source do
    local c = source:sub(i, i)
    if c >= "0" and c <= "9" then
      pending = pending .. c
    else
      if pending ~= "" then tokens[#tokens + 1] = pending end
      pending = ""
      if c ~= " " then tokens[#tokens + 1] = c end
    end
  end
  return tokens
end

local tokens, position, expression

local function factor()
  local token = tokens[position]
  position = position + 1
  if token ~= "(" then return { label = token } end
  local inner = expression()
  position = position + 1
  return inner
end

local function term()
  local node = factor()
  while tokens[position] == "*" do
    position = position + 1
    node = { label = "*", left = node, right = factor() }
  end
  return node
end

function expression()
  local node = term()
  while tokens[position] == "+" or tokens[position] == "-" do
    local operator = tokens[position]
    position = position + 1
    node = { label = operator, left = node, right = term() }
  end
  return node
end

local function evaluate(node, variables)
  if not node.left then return variables[node.label] or tonumber(node.label) end
  local a, b = evaluate(node.left, variables), evaluate(node.right, variables)
  if node.label == "+" then return (a + b) % 10007 end
  if node.label == "-" then return (a - b) % 10007 end
  return a * b % 10007
end

local total = 0
for n = 1, 4000 do
  local source = invent(6)
  tokens, position = tokenise(source), 1
  local value = evaluate(expression(), { x = n, y = 7, z = n % 13 })
  total = total + value
  if n % 1000 == 0 then print(source .. " = " .. value) end
end
print("total " .. total)
