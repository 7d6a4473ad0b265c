"""A sweep with forces beside one without."""

import time
from statistics import median

import solver
from tests.support.loaded import LOADED, loaded


def ratio(mechanism, steps, runs=9):
    """The median of CPU times taken in turn."""
    ratios = []
    for _ in range(runs):
        start = time.process_time()
        solver.sweep(mechanism, steps)
        middle = time.process_time()
        assert solver.force_sweep(mechanism, steps).pins
        ratios.append((time.process_time() - middle) / (middle - start))
    return median(ratios)


def main():
    print(f"{'times a sweep without forces':30}360 steps  36,000 steps")
    for name in LOADED:
        print(f"{name:30}{ratio(loaded(name), 360):9.2f}{ratio(loaded(name), 36_000):14.2f}")
