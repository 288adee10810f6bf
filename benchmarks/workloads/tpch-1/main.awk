BEGIN { FS = "," }
NR > 1 && $11 <= "1998-09-02" {
    key = $9 "," $10
    discounted = $6 * (1 - $7)
    quantity[key] += $5
    price[key] += $6
    net[key] += discounted
    charge[key] += discounted * (1 + $8)
    discount[key] += $7
    count[key]++
}
END {
    printf "l_returnflag,l_linestatus,sum_qty,sum_base_price,sum_disc_price,sum_charge,"
    print "avg_qty,avg_price,avg_disc,count_order"
    fflush()
    for (key in count) {
        n = count[key]
        printf "%s,%.0f,%.0f,%.0f,%.0f,%.4f,%.4f,%.4f,%d\n", key, quantity[key], price[key], net[key],
            charge[key], quantity[key] / n, price[key] / n, discount[key] / n, n | "sort"
    }
    close("sort")
}
