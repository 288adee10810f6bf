BEGIN {
    for (i = 1; i <= 4000000; i++) {
        label = "item-" i "-" (i % 97)
        if (label ~ /^item-.*7-[0-9]$/)
            matches++
    }
    print matches
}
