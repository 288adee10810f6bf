select l_orderkey, l_partkey, l_quantity, l_extendedprice, l_shipdate, l_shipinstruct
from read_csv($input, types = {l_extendedprice: 'text', l_shipdate: 'text'})
where l_shipmode = 'AIR' and l_quantity > 25
