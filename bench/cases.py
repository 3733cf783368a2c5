"""Variations of the middle cell whose miss probability is known; see tests/support/reference.hpp."""

from dataclasses import dataclass

from harness import Settings


@dataclass(frozen=True)
class Case:
    name: str
    settings: Settings
    miss: float
    relative_error: float  # the standard error of `miss`, as a share of it


def variation(stations: int, bits: int, load: float, deadline_us: int, loss: float) -> Settings:
    return {"ring.stations": stations, "traffic.frame": f"{bits} bit", "traffic.load": load,
            "deadline": f"{deadline_us} us", "faults.token_loss": loss}


HEAVY = Case("heavy load", variation(20, 2560, 0.75, 1024, 5e-5), 8.6506e-2, 0.0007)
LOSSES = Case("loss-dominated", variation(20, 3840, 0.25, 1536, 5e-5), 1.7265e-5, 0.012)
RARE = Case("rare without losses", variation(20, 2560, 0.25, 1024, 0), 1.77e-10, 0.006)
ONE_STATION = Case("one station, 1000 us", variation(1, 2560, 0.5, 1000, 0), 2.20192381e-15, 0)

ALL = [
    Case("middle cell, p = 1e-3", variation(20, 2560, 0.5, 1024, 1e-3), 9.851e-3, 0.001),
    Case("middle cell, p = 3e-4", variation(20, 2560, 0.5, 1024, 3e-4), 2.719e-3, 0.002),
    Case("middle cell, p = 1e-4", variation(20, 2560, 0.5, 1024, 1e-4), 9.231e-4, 0.003),
    Case("middle cell, p = 1e-5", variation(20, 2560, 0.5, 1024, 1e-5), 1.566e-4, 0.007),
    Case("middle cell, no losses", variation(20, 2560, 0.5, 1024, 0), 7.24e-5, 0.003),
    RARE,
    Case("rarer without losses", variation(20, 3840, 0.25, 1536, 0), 2.14e-13, 0.011),
    Case("pairs of losses", variation(20, 3840, 0.25, 2304, 1e-6), 9.56e-11, 0.043),
    Case("one station, 250 us", variation(1, 2560, 0.5, 250, 0), 1.78381346e-4, 0),
    Case("one station, 500 us", variation(1, 2560, 0.5, 500, 0), 4.12256018e-8, 0),
    ONE_STATION,
    # Known to the three digits given.
    Case("200 stations", {**variation(200, 2000, 0.6, 3500, 1e-6), "ring.switchover": "1.1 us",
                          "faults.recovery": "{uniform: [2.5 ms, 2.7 ms]}"}, 3.15e-4, 0.002),
]

# The nine published cells, in the order of examples/paper.yaml: (miss, standard error).
PUBLISHED_CELLS = [
    (1.5616e-4, 4.0e-7), (1.5501e-2, 7.0e-6), (9.7943e-1, 2.0e-4),
    (3.3560e-5, 2.5e-7), (4.9625e-4, 1.8e-6), (8.6506e-2, 6.2e-5),
    (1.7265e-5, 2.1e-7), (2.9014e-4, 1.5e-6), (1.6880e-2, 2.4e-5),
]
