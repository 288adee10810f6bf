BEGIN { FS = "," }
NR > 1 {
    value = $2 + 0
    if (!(slot = slots[$1])) {
        slot = slots[$1] = ++stations
        low[slot] = high[slot] = value
    }
    if (value < low[slot]) low[slot] = value
    if (value > high[slot]) high[slot] = value
    total[slot] += value
    count[slot]++
}
END {
    print "station,low,mean,high"
    for (station in slots) {
        slot = slots[station]
        printf "%s,%.1f,%.7f,%.1f\n", station, low[slot], total[slot] / count[slot], high[slot]
    }
}
