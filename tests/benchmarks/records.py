"""The time to read an accelerogram, beside numpy's `loadtxt` on the same numbers with nothing checked.

python -m tests.benchmarks.records
"""

import tempfile
import time
import timeit
from pathlib import Path

import numpy as np

from clt_xl.files.records import read_record
from tests.benchmarks.tables import print_table
from tests.files.agency_files import block, csmip, knet

N = 20_000
TIMES = np.arange(N) * 0.01
GAL = np.random.default_rng(0).normal(0, 50, N)


def files():
    def rows(form):
        return "".join(form.format(*row) for row in zip(TIMES, GAL, strict=True))

    counts = (GAL * 6182761 / 3920).astype(int)
    knet_head = knet().split("Max.")[0].replace("(s)  3", "(s)  200")
    csmip_head = csmip().split("   300 points")[0].replace("Peak", "")
    return {
        "PEER": f"UNITS OF CM/S2\nNPTS= {N}, DT= .01 SEC\n" + block(GAL, 5, "{:15.7E}"),
        "One column": "dt = 0.01\nunit: gal\n" + rows("{1:.5f}\n"),
        "Time and acceleration": "t (s),a (gal)\n" + rows("{:.2f},{:.5f}\n"),
        "With a text column": "t (s),a (gal),site\n" + rows("{:.2f},{:.5f},ABC\n"),
        "K-NET": f"{knet_head}Memo.\n" + block(counts, 8, "{:8d} "),
        "CSMIP V2": f"{csmip_head} {N} points of accel data equally spaced at .01 sec, in cm/sec2.\n"
        + block(GAL, 8, "{:10.5f}"),
    }


def spent(function, *given):
    return min(timeit.repeat(lambda: function(*given), timer=time.process_time, number=1, repeat=15))


def main():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "record.txt")
        np.savetxt(path, np.c_[TIMES, GAL])
        bare = spent(np.loadtxt, path)
        for name, text in files().items():
            path.write_text(text)
            seconds = spent(read_record, path)
            rows.append((name, f"{1000 * seconds:.1f}", f"{seconds / bare:.1f}"))
    print_table(("Form", "Time [ms]", "Ratio"), rows)


if __name__ == "__main__":
    main()
