BEGIN { FS = "," }
$11 >= "1994-01-01" && $11 < "1995-01-01" && $7 >= 0.05 && $7 <= 0.07 && $5 < 24 {
    revenue += $6 * $7
}
END { printf "revenue\n%.4f\n", revenue }
