"""Times a QuantLib job, and prints what bench/quantlib.ts reads."""
import json
import statistics
import time

SECONDS = 2
SHIFT_PER_CALL = 1e-10


def peak_kilobytes():
    # Unlike getrusage, this leaves out the parent's memory.
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))


def report(job):
    """`job(shift)` gives the figures with every rate moved by `shift`."""
    figures = job(0.0)
    times = []
    deadline = time.perf_counter() + SECONDS
    while len(times) < 5 or time.perf_counter() < deadline:
        start = time.perf_counter()
        job((len(times) + 1) * SHIFT_PER_CALL)
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": statistics.median(times), "figures": figures, "peakKilobytes": peak_kilobytes()}))
