select * replace (l_extendedprice::decimal(15, 2) as l_extendedprice)
from (
    select l_orderkey, l_partkey, l_quantity, l_extendedprice, l_shipdate, l_shipinstruct
    from read_csv($input, types = {l_shipdate: 'text'})
    order by l_extendedprice desc, l_orderkey
    limit 10
)
