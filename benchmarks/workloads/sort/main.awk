{ print | "sort" }
END { close("sort") }
