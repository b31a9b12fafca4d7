"""The numbers that the paper prints, digit for digit. Nothing here is a result of this package.

Source: de Klerk, Hess and Laurent, "Improved convergence rates for Lasserre-type hierarchies of upper bounds
for box-constrained polynomial optimization" (arXiv:1603.03329), Section 5 and Appendix C.
"""

TITLES = {
    "booth": "Booth",
    "matyas": "Matyas",
    "motzkin": "Motzkin",
    "three-hump-camel": "Three-Hump Camel",
    "styblinski-tang:2": "Styblinski-Tang, n = 2",
    "styblinski-tang:3": "Styblinski-Tang, n = 3",
    "rosenbrock:2": "Rosenbrock, n = 2",
    "rosenbrock:3": "Rosenbrock, n = 3",
}


def _column(first_r: int, values: str) -> dict[int, str]:
    return {first_r + 2 * row: value for row, value in enumerate(values.split())}


# f^(r), for each function and r.
TABLE_1 = {
    "booth": _column(
        6,
        "145.3633 118.0554 91.6631 71.1906 57.3843 47.6354 40.3097 34.5306 28.9754 24.6380 21.3151 18.7250"
        " 16.6595 14.9582 13.5114 12.2479 11.0441 10.0214 9.1504 8.4017 7.7490 7.1710",
    ),
    "matyas": _column(
        6,
        "4.1844 3.9308 3.8589 3.8076 3.0414 2.4828 2.0637 1.7417 1.4891 1.2874 1.1239 0.9896 0.8779 0.7840 0.7044"
        " 0.6363 0.5776 0.5266 0.4821 0.4430 0.4084 0.3778",
    ),
    "motzkin": _column(
        6,
        "1.1002 0.8764 0.8306 0.8098 0.7309 0.6949 0.5706 0.5221 0.4825 0.4081 0.3830 0.3457 0.3016 0.2866 0.2590"
        " 0.2306 0.2215 0.2005 0.1815 0.1754 0.1597 0.1462",
    ),
    "three-hump-camel": _column(
        6,
        "24.6561 15.5022 9.9919 6.5364 4.5538 3.3453 2.5814 2.0755 1.7242 1.4716 1.2830 1.1375 1.0216 0.9263"
        " 0.8456 0.7752 0.7129 0.6571 0.6070 0.5622 0.5220 0.4860",
    ),
    "styblinski-tang:2": _column(
        6,
        "-27.4061 -34.5465 -40.0362 -47.4208 -51.2011 -56.0904 -58.8010 -61.8751 -63.9161 -65.5717 -67.2790"
        " -68.2078 -69.5141 -70.3399 -71.0821 -71.8284 -72.2581 -72.8953 -73.3011 -73.6811 -74.0761 -74.3070",
    ),
    "styblinski-tang:3": _column(
        8,
        "-40.1625 -47.6759 -55.4061 -64.0426 -70.2894 -76.0311 -80.5870 -85.4149 -88.5665",
    ),
    "rosenbrock:2": _column(
        6,
        "157.7604 96.8502 68.4239 51.7554 39.0613 30.3855 24.0043 19.5646 16.2071 13.6595 11.6835 10.1194 8.8667"
        " 7.8468 7.0070 6.3083 5.7198 5.2215 4.7941 4.4266 4.1070 3.8283",
    ),
    "rosenbrock:3": _column(
        8,
        "318.0367 245.9925 187.2490 142.8774 111.0703 88.3594 71.5983 59.0816 49.5002",
    ),
}

# The Lebesgue bound. The table's other columns repeat Table 1.
TABLE_2 = {
    "booth": _column(
        6,
        "118.383 97.6473 69.8174 63.5454 47.0467 41.6727 34.2140 28.7248 25.6050 21.1869 19.5588 16.5854 15.2815"
        " 13.4626 12.2075 11.0959 9.9938 9.2373",
    ),
    "matyas": _column(
        6,
        "4.2817 3.8942 3.6894 2.9956 2.5469 2.0430 1.8335 1.4784 1.3764 1.1178 1.0686 0.8742 0.8524 0.7020 0.6952"
        " 0.5760 0.5760 0.4815",
    ),
    "three-hump-camel": _column(
        6,
        "29.0005 9.5806 9.5806 4.4398 4.4398 2.5503 2.5503 1.7127 1.7127 1.2775 1.2775 1.0185 1.0185 0.8434"
        " 0.8434 0.7113 0.7113 0.6064",
    ),
    "motzkin": _column(
        6,
        "1.0614 0.8294 0.8010 0.8010 0.7088 0.5655 0.5655 0.5078 0.4060 0.4060 0.3759 0.3004 0.3004 0.2819 0.2300"
        " 0.2300 0.2185 0.1817",
    ),
}

CONSTANTS = {"booth": "2.6e5", "matyas": "9.9e3", "three-hump-camel": "3.5e7", "motzkin": "1.1e5"}

_STYBLINSKI_TANG = "625/16*T_4(x{0}) + 225/4*T_2(x{0}) + 25/2*T_1(x{0}) + 275/16"
_ROSENBROCK = (
    "12.5*2.048^4*T_4(x{0}) - 100*2.048^3*T_2(x{0})*T_1(x{1}) + (0.5 + 50*2.048^2)*2.048^2*T_2(x{0})"
    " + 50*2.048^2*T_2(x{1}) - 4.096*T_1(x{0}) - 100*2.048^3*T_1(x{1}) + 1 + 2.048^2*(37.5*2.048^2 + 50.5)"
)
EXPANSIONS = {
    "booth": "250*(T_2(x1) + T_2(x2)) + 800*T_1(x1)*T_1(x2) - 340*T_1(x1) - 380*T_1(x2) + 574",
    "matyas": "13*(T_2(x1) + T_2(x2)) - 48*T_1(x1)*T_1(x2) + 26",
    "motzkin": "4*(T_4(x1) + T_4(x1)*T_2(x2) + T_2(x1)*T_4(x2) + T_4(x2)) + 20*T_2(x1)*T_2(x2)"
    " + 16*(T_2(x1) + T_2(x2)) + 13",
    "three-hump-camel": "5^6/192*T_6(x1) + 1625/4*T_4(x1) + 58725/64*T_2(x1) + 25*T_1(x1)*T_1(x2) + 12.5*T_2(x2)"
    " + 14525/24",
    **{f"styblinski-tang:{n}": " + ".join(_STYBLINSKI_TANG.format(j) for j in range(1, n + 1)) for n in (2, 3)},
    **{f"rosenbrock:{n}": " + ".join(_ROSENBROCK.format(j, j + 1) for j in range(1, n)) for n in (2, 3)},
}

# The points at which f is said to be 0.
MINIMISERS = {
    "booth": ["0.1, 0.3"],
    "matyas": ["0, 0"],
    "motzkin": ["1/2, 1/2", "1/2, -1/2", "-1/2, 1/2", "-1/2, -1/2"],
    "three-hump-camel": ["0, 0"],
}
MINIMA = dict.fromkeys(["booth", "matyas", "motzkin", "three-hump-camel", "rosenbrock:2", "rosenbrock:3"], "0")
MINIMA_PER_VARIABLE = dict.fromkeys(["styblinski-tang:2", "styblinski-tang:3"], "-39.17")

# The ranges of f, which the paper calls approximate.
RANGES = {
    "booth": ("0", "2500"),
    "matyas": ("0", "100"),
    "motzkin": ("0", "80"),
    "three-hump-camel": ("0", "2000"),
    "styblinski-tang:2": ("-70", "200"),
    "rosenbrock:2": ("0", "4000"),
}

# What the figures show.
FIGURE_1_ORDERS = (12, 16)
FIGURE_2_ORDERS = (8, 16, 32, 64)
