# The lines come in the order of their keys, so the earlier of two equals stays ahead.
BEGIN { FS = OFS = "," }
NR == 1 { print $1, $2, $5, $6, $11, $14; next }
$6 + 0 > price[10] {
    for (i = 10; i > 1 && $6 + 0 > price[i - 1]; i--) {
        price[i] = price[i - 1]
        row[i] = row[i - 1]
    }
    price[i] = $6 + 0
    row[i] = $1 OFS $2 OFS $5 OFS $6 OFS $11 OFS $14
}
END { for (i = 1; i <= 10; i++) print row[i] }
