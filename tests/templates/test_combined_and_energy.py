"""Each exercise against a calculation by hand, in N and mm."""

from math import degrees, hypot, pi, sqrt

import pytest

E, G = 210_000, 81_000


def close(found, **expected):
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-6)


def test_castigliano_beam_with_a_central_force(answers):
    found = answers("castigliano-beam", force="in the span", line_load="none", F=16, a=2, b=2, I=1940)
    F, L, EI = 16e3, 4000, E * 1940e4
    close(found, B=5, w_C=7 * F * L**3 / (768 * EI), phi_B=-degrees(F * L**2 / (32 * EI)))


def test_unit_load_frame(answers):
    found = answers("unit-load-frame", supports="clamp", loads="line load", q=4, a=2, h=3, I_1=8360, I_2=2770)
    M, column = 4 * 2000**2 / 2, E * 8360e4
    close(found, M_B=-8, u_C=M * 3000**2 / (2 * column), w_C=M * 3000 * 2000 / column + 4 * 2000**4 / (8 * E * 2770e4))


def test_force_method_frame(answers):
    found = answers("force-method-frame", system="portal", loaded="beam", q=10, a=6, h=3, I_1=2770, I_2=5790)
    thrust = 10 * 6**2 / (4 * 3 * (2 * 5790 / 2770 * 3 / 6 + 3))
    close(found, n=1, D_x=-thrust, M_B=-3 * thrust, phi_B=degrees(3e6 * thrust * 3000 / (3 * E * 2770e4)))


def test_tube_combined_loading(answers):
    found = answers("tube-combined-loading", bending="force", F_1=20, F_2=2, M_T=2000, L=1, D=70, d=54)
    W = pi * (70**4 - 54**4) / (32 * 70)
    sigma, tau = 20e3 / (pi * (70**2 - 54**2) / 4) + 2e6 / W, 1e6 / W
    tresca = hypot(sigma, 2 * tau)
    close(found, sigma=sigma, tau=tau, sigma_eq_R=(sigma + tresca) / 2, sigma_eq_T=tresca)
    close(found, sigma_eq_M=sqrt(sigma**2 + 3 * tau**2))


def test_cranked_cantilever(answers):
    found = answers("cranked-cantilever", forces="one", hypothesis="tresca", F=1000, a=600, b=400, d=40)
    I = pi * 40**4 / 64
    w = 1000 * (600**3 + 400**3) / (3 * E * I) + 1000 * 600 * 400**2 / (2 * G * I)
    close(found, M_b=600, M_T=400, sigma_eq=hypot(6e5, 4e5) * 20 / I, w_C=w)


def test_shaft_equivalent_stress(answers):
    settings = {"pulley": "overhung", "hypothesis": "von-mises", "F": 5, "b": 200, "D": 320, "sigma_allow": 80}
    found = answers("shaft-equivalent-stress", **settings)
    W = pi * found["d_req"] ** 3 / 32
    close(found, M_T=800, M_b=1000)
    assert sqrt((1e6 / W) ** 2 + 3 * (8e5 / (2 * W)) ** 2) == pytest.approx(80)


def test_pressure_vessel_counts_the_third_principal_stress(answers):
    found = answers("pressure-vessel", axial_force="no", hypothesis="tresca", p=4, d=200, t=4, M_T=8)
    tau = 8e6 / (2 * pi * 100**2 * 4)
    close(found, sigma_phi=100, sigma_x=50, tau=tau, sigma_1=75 + hypot(25, tau), sigma_eq=75 + hypot(25, tau))


def test_shrink_ring(answers):
    found = answers("shrink-ring", core="shaft", d=200, Deltad=0.16, t=5, b=40, mu=0.1)
    close(found, DeltaT=200 / 3, sigma=168, p=8.4, M_T=0.84 * pi * 200 * 40 * 0.1)
    found = answers("shrink-ring", core="ring", d=200, Deltad=0.2, t_1=4, t_2=6, material_2="aluminium")
    close(found, sigma_1=70, sigma_2=-140 / 3, p=2.8)


def test_strutted_beam(answers):
    found = answers("strutted-beam", strut="vertical", q=10, L=3, h=2, d=30, I=870, W=109)
    S = 3 * 10 * 3000 / 8 / (1 + 3 * 870e4 * 2000 / (pi * 225 * 3000**3))
    close(found, S=-S / 1000, sigma_b=(45e6 - 3000 * S) / 109e3, nu_K=pi**3 * E * 30**4 / 64 / 2000**2 / S)
