select station,
    min(temperature) as low,
    avg(temperature)::decimal(18, 7) as mean,
    max(temperature) as high
from read_csv($input)
group by station
