from collections import defaultdict

REGIONS = ["north", "south", "east", "west", "centre"]
GOODS = ["anvil", "bolt", "chain", "drill", "easel", "funnel", "gauge", "hinge"]
seed = 1


def random(limit: int) -> int:
    global seed
    seed = seed * 16807 % 2147483647
    return seed % limit


class Totals:
    def __init__(self) -> None:
        self.orders, self.units, self.revenue = 0, 0, 0.0


def main() -> None:
    rows = []
    for _ in range(50_000):
        region, item = REGIONS[random(5)], GOODS[random(8)]
        units, price = 1 + random(12), (100 + random(9900)) / 100
        rows.append(f"{region},{item},c{random(2000)},{units},{price:.2f}")

    groups: dict[str, Totals] = defaultdict(Totals)
    customers: dict[str, float] = defaultdict(float)
    for row in rows:
        fields = row.split(",")
        units = int(fields[3])
        amount = units * float(fields[4])
        totals = groups[f"{fields[0]} {fields[1]}"]
        totals.orders += 1
        totals.units += units
        totals.revenue += amount
        customers[fields[2]] += amount

    for key, totals in sorted(groups.items()):
        print(f"{key:>14}{totals.orders:7}{totals.units:8}{totals.revenue:12.2f}")
    for customer in sorted(customers, key=lambda name: -customers[name])[:5]:
        print(f"{customer} spent {customers[customer]:.2f}")


main()
