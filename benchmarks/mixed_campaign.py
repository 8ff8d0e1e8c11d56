"""Every analysis on seeded buildings that mix every key of the file. Too long for CI.

    python benchmarks/mixed_campaign.py [FIRST_SEED [COUNT]] [--only PATTERN] [--share SECONDS]

Prints each fault, then a tally (on Ctrl+C too), and exits 1 if there was any.
A traceback, a NumPy warning and a hang are faults.
"""

import argparse
import re
import signal
import sys
import time
from collections import Counter, defaultdict
from contextlib import suppress
from itertools import count, islice, product
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
from mixed.judging import CHECKS, judge
from mixed_frames import FEATURES, features_of  # pyright: ignore[reportMissingImports]

PATIENCE = 60  # seconds of the processor


def hang(*_: object) -> None:
    raise TimeoutError(f"no answer in {PATIENCE} s")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", nargs="?", type=int, default=0)
    parser.add_argument("count", nargs="?", type=int, default=100)
    parser.add_argument("--only", default="", metavar="PATTERN", help="only the checks whose name matches")
    parser.add_argument(
        "--share", type=float, metavar="S", help="a slow check skips frames, to average S seconds"
    )
    parser.add_argument(
        "--having", action="append", default=[], choices=FEATURES, help="only frames with this"
    )
    parser.add_argument("--refusals", action="store_true", help="print the refusals too")
    arguments = parser.parse_args()
    signal.signal(signal.SIGPROF, hang)
    counts, seconds = defaultdict(Counter), defaultdict(float)
    names = list(filter(re.compile(arguments.only).search, CHECKS))
    seeds = (seed for seed in count(arguments.first) if {*arguments.having} <= {*features_of(seed)})
    with suppress(KeyboardInterrupt):
        for (done, seed), name in product(enumerate(islice(seeds, arguments.count)), names):
            if arguments.share and seconds[name] > arguments.share * done:
                continue
            start = time.process_time()
            signal.setitimer(signal.ITIMER_PROF, PATIENCE)
            kind, text = judge(name, seed)
            counts[name][kind] += 1
            seconds[name] += time.process_time() - start
            if kind == "fault" or (kind == "refusal" and arguments.refusals):
                print(f"Seed {seed}, {name}: {kind}: {text}", flush=True)
    signal.setitimer(signal.ITIMER_PROF, 0)
    print(f"\n{'Check':50}Holds  Refused  Does not apply  Faults  Seconds")
    for name, n in counts.items():
        print(f"{name:48}{n['holds']:7}{n['refusal']:9}{n['idle']:16}{n['fault']:8}{seconds[name]:9.1f}")
    return int(any(n["fault"] for n in counts.values()))


if __name__ == "__main__":
    sys.exit(main())
