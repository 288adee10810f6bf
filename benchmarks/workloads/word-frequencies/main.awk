{ for (i = 1; i <= NF; i++) seen[$i]++ }
END {
    commonest = "sort -k2,2nr -k1,1 | sed -n 1,20p"
    for (word in seen)
        print word, seen[word] | commonest
    close(commonest)
}
