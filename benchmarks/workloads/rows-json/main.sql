select "user".country as country, count(*) as failures, sum(bytes) as sent
from read_ndjson($input)
where status >= 400
group by country
order by country
