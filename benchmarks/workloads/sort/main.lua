local texts = {}
for line in io.lines(arg[1]) do texts[#texts + 1] = line end
table.sort(texts)
io.write(table.concat(texts, "\n"), "\n")
