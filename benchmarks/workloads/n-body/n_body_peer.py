from dataclasses import dataclass
from itertools import combinations
from math import sqrt


@dataclass(slots=True)
class Body:
    x: float
    y: float
    z: float
    vx: float
    vy: float
    vz: float
    mass: float


def advance(bodies: list[Body], dt: float) -> None:
    for a, b in combinations(bodies, 2):
        dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
        squared = dx * dx + dy * dy + dz * dz
        pull = dt / (squared * sqrt(squared))
        toward, back = b.mass * pull, a.mass * pull
        a.vx -= dx * toward
        a.vy -= dy * toward
        a.vz -= dz * toward
        b.vx += dx * back
        b.vy += dy * back
        b.vz += dz * back
    for a in bodies:
        a.x += dt * a.vx
        a.y += dt * a.vy
        a.z += dt * a.vz


bodies = [
    Body(0, 0, 0, 0, 0, 0, 39.5),
    Body(5.2, 0, 0.1, 0, 2.75, 0, 0.038),
    Body(0, 9.5, -0.3, -2.04, 0, 0, 0.011),
    Body(-19.2, 0, 0.2, 0, -1.43, 0, 0.0017),
    Body(0, -30.1, 0.5, 1.15, 0, 0, 0.002),
]
for _ in range(5_000_000):
    advance(bodies, 0.001)
for body in bodies:
    print(f"{body.x:.2f} {body.y:.2f}")
