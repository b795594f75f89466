"""The tunnel of examples/tunnel.yaml in plain Python, as a yardstick for a batch's speed.

It has the same formulas, first estimates and tolerance, for turbulent flow, and checks nothing.
"""

import csv
from math import exp, log, pi, sqrt

TOLERANCE = 1e-6  # K


def rating(
    L, V, rho, *, n=1, N=3, D_e=0.122, R=1.28e-5, W_d=4.0, lambda_1=0.04503, lambda_2=0.0,
    T_1=0.341, T_2=0.0, T_3=0.038, K_t=0.9, K_r=0.9, K_cv=0.115, D_t=3.0, L_t=4.0,
    theta_max=90.0, theta_a=20.0, theta_0=20.0,
):  # fmt: skip
    area, u = pi * D_t**2 / 4, 2 * L_t / D_t
    T_e = rho / (2 * pi) * log(u + sqrt(u**2 - 1))
    h = 0.21 / D_e**0.6 + 3.94
    surface = wall = air = theta_0
    while True:
        before = surface, wall, air
        a, b = surface + 273, wall + 273
        T_st = 1 / (pi * D_e * K_t * K_r * 5.67e-8 * (a**2 + b**2)) * (1 / (a + b))
        k, nu, Pr = 2.42e-2 + 7.2e-5 * air, 1.32e-5 + 9.5e-8 * air, 0.715 - 2.5e-4 * air
        T_as = 1 / (pi * k * K_cv * (V * D_e / nu) ** 0.65)
        bracket = pi * D_e * h - 1 / (30**0.25 * T_st)
        if surface > air and bracket > 0:
            T_as = min(T_as, 1 / (bracket * (surface - air) ** 0.25))
        T_at = 1 / (pi * k * 0.023 * (V * D_t / nu) ** 0.8 * Pr**0.4)
        T_s = (T_st / N) * (T_as / N) / (T_st / N + T_as / N + T_at)
        T_t = T_at * (T_st / N) / (T_st / N + T_as / N + T_at)
        T_a = T_at * (T_as / N) / (T_st / N + T_as / N + T_at)
        L_0 = (T_a + T_t + T_e) * (Pr * k / nu * V * area)
        rise = (theta_0 - theta_a) * (T_t + T_e) / (T_a + T_t + T_e) * exp(-L / L_0)
        T_4t = N * (T_s + (T_t + T_e) * (1 - (T_t + T_e) / (T_a + T_t + T_e) * exp(-L / L_0)))
        I = sqrt(
            (theta_max - (theta_a + rise) - W_d * (T_1 / 2 + n * (T_2 + T_3 + T_4t)))
            / (R * (T_1 + n * (1 + lambda_1) * T_2 + n * (1 + lambda_1 + lambda_2) * (T_3 + T_4t)))
        )
        W_c = R * I**2
        W_k = n * (W_c * (1 + lambda_1 + lambda_2) + W_d)
        air = theta_0 + (theta_a + (T_t + T_e) * N * W_k - theta_0) * (1 - exp(-L / L_0))
        W_a = ((T_t + T_e) * N * W_k - (air - theta_a)) / (T_a + T_t + T_e)
        surface = air + T_a * W_a + T_s * N * W_k
        wall = air + T_a * W_a - T_t * (N * W_k - W_a)
        conductor = (
            surface
            + W_c * (T_1 + n * (1 + lambda_1) * T_2 + n * (1 + lambda_1 + lambda_2) * T_3)
            + W_d * (T_1 / 2 + n * (T_2 + T_3))
        )
        if all(abs(x - y) <= TOLERANCE for x, y in zip(before, (surface, wall, air), strict=True)):
            return I, air, surface, wall, conductor


def batch(table, output):
    with table.open(newline="") as source, output.open("w", newline="") as target:
        rows, writer = csv.reader(source), csv.writer(target)
        writer.writerow([*next(rows), "rating [A]", "air", "surface", "wall", "conductor"])
        for row in rows:
            writer.writerow([*row, *rating(*map(float, row))])
