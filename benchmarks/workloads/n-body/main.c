#include <math.h>
#include <stdio.h>

typedef struct {
    double x, y, z, vx, vy, vz, mass;
} Body;

static void advance(Body *bodies, int n, double dt) {
    for (int i = 0; i < n; i++) {
        for (int j = i + 1; j < n; j++) {
            double dx = bodies[i].x - bodies[j].x;
            double dy = bodies[i].y - bodies[j].y;
            double dz = bodies[i].z - bodies[j].z;
            double squared = dx * dx + dy * dy + dz * dz;
            double pull = dt / (squared * sqrt(squared));
            double toward = bodies[j].mass * pull;
            double back = bodies[i].mass * pull;
            bodies[i].vx -= dx * toward;
            bodies[i].vy -= dy * toward;
            bodies[i].vz -= dz * toward;
            bodies[j].vx += dx * back;
            bodies[j].vy += dy * back;
            bodies[j].vz += dz * back;
        }
    }
    for (int i = 0; i < n; i++) {
        bodies[i].x += dt * bodies[i].vx;
        bodies[i].y += dt * bodies[i].vy;
        bodies[i].z += dt * bodies[i].vz;
    }
}

int main(void) {
    Body bodies[] = {
        {0, 0, 0, 0, 0, 0, 39.5},           {5.2, 0, 0.1, 0, 2.75, 0, 0.038},
        {0, 9.5, -0.3, -2.04, 0, 0, 0.011}, {-19.2, 0, 0.2, 0, -1.43, 0, 0.0017},
        {0, -30.1, 0.5, 1.15, 0, 0, 0.002},
    };
    int n = sizeof bodies / sizeof *bodies;
    for (int step = 0; step < 5000000; step++)
        advance(bodies, n, 0.001);
    for (int i = 0; i < n; i++)
        printf("%.2f %.2f\n", bodies[i].x, bodies[i].y);
    return 0;
}
