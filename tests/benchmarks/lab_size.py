"""Time and memory of reading and evaluating ever longer noisy tests.

Run: python -m tests.benchmarks.lab_size
"""

import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

from clt_xl.connections.evaluation import evaluate
from clt_xl.files.lab import read_test
from tests.benchmarks.tables import print_table

TURNS = [0, *(sign * amplitude for amplitude in np.repeat([2, 4, 8, 16, 24], 3) for sign in (1, -1)), 0]


def write(path, rows):
    place = np.linspace(0, len(TURNS) - 1, rows)
    d = np.interp(place, np.arange(len(TURNS)), TURNS) + np.random.default_rng(0).normal(0, 0.01, rows)
    with path.open("w") as file:
        file.write("Time [s];Slip [mm];Force [kN]\n")
        for block in np.array_split(np.column_stack((place, d, 20 * np.tanh(d / 4))), 50):
            file.write((("%.4f;%.3f;%.3f\n" * len(block)) % tuple(block.ravel())).replace(".", ","))


def main():
    found = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "test.csv")
        write(path, 1000)
        evaluate(read_test(path).record)  # Loads the libraries.
        for rows in (50_000, 500_000, 5_000_000):
            write(path, rows)
            start = time.process_time()
            cycles = len(evaluate(read_test(path).record).history.cycles)
            seconds = time.process_time() - start
            tracemalloc.start()
            evaluate(read_test(path).record)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            found.append((f"{rows:,}", f"{seconds:.2f}", f"{peak / 1e6:.0f}", cycles))
    print_table(("Rows", "Time [s]", "Memory [MB]", "Cycles found"), found)


if __name__ == "__main__":
    main()
