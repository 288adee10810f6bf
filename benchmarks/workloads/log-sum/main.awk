{ spent[$5] += $(NF - 1) }
END {
    for (page in spent)
        printf "%s %.0f\n", page, spent[page] | "sort"
    close("sort")
}
