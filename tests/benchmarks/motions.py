"""The fit and the speed of artificial records, and the speed of a spectrum.

python -m tests.benchmarks.motions
"""

import time

import numpy as np

import clt_xl
from clt_xl.codes.spectra import GROUND_TYPES, Spectrum2004, recommended_ground
from clt_xl.motions import artificial_records, response_spectrum
from tests.benchmarks.tables import print_table

PERIODS = np.geomspace(0.03, 4, 160)


def main():
    rows = []
    for spectrum_type in (1, 2):
        for ground in GROUND_TYPES:
            spectrum = Spectrum2004(2.45, recommended_ground(ground, spectrum_type))
            start = time.process_time()
            records = artificial_records(spectrum)
            spent = time.process_time() - start
            target = [spectrum.elastic(T) for T in PERIODS]
            each = np.array([response_spectrum(record, PERIODS) for record in records]) / target
            spans = (f"{ratios.min():.2f} to {ratios.max():.2f}" for ratios in (each.mean(0), each))
            rows.append((f"Type {spectrum_type}, ground {ground}", *spans, f"{spent:.2f}"))
    print_table(("Spectrum", "Mean of the set", "Each record", "Time [s]"), rows)
    acc = np.tile(records[0].acc, 4)[:8000].tolist()
    start = time.process_time()
    clt_xl.call("CLT_PSA", acc, 0.005, np.linspace(0.04, 4, 100))
    spent = time.process_time() - start
    print_table(("Call", "Time [s]"), [("CLT_PSA, 8,000 samples at 100 periods", f"{spent:.2f}")])


if __name__ == "__main__":
    main()
