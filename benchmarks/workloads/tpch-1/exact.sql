select l_returnflag, l_linestatus,
    sum(l_quantity) as sum_qty,
    sum(l_extendedprice) as sum_base_price,
    sum(l_extendedprice * (1 - l_discount)) as sum_disc_price,
    sum(l_extendedprice * (1 - l_discount) * (1 + l_tax)) as sum_charge,
    avg(l_quantity)::decimal(18, 4) as avg_qty,
    avg(l_extendedprice)::decimal(18, 4) as avg_price,
    avg(l_discount)::decimal(18, 4) as avg_disc,
    count(*) as count_order
from read_csv($input, types = {
    l_extendedprice: 'decimal(15, 2)', l_discount: 'decimal(15, 2)', l_tax: 'decimal(15, 2)'
})
where l_shipdate <= date '1998-09-02'
group by l_returnflag, l_linestatus
order by l_returnflag, l_linestatus
