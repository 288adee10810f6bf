select sum(l_extendedprice * l_discount)::decimal(18, 4) as revenue
from read_csv($input)
where l_shipdate >= date '1994-01-01' and l_shipdate < date '1995-01-01'
    and l_discount between 0.05 and 0.07 and l_quantity < 24
