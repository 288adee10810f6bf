for line in io.lines() do
  -- A plain search is compiled by the JIT and a pattern is not, so the plain one goes first.
  local _, last = line:find(" ERROR ", 1, true)
  if last and line:find("after %d%d%d ms$", last + 1) then
    io.write(line, "\n")
  end
end
