"""Bad input for every reader, under a memory cap: python benchmarks/fuzz.py [ROUNDS] [SEED].

Each input must give a sound result or a refusal in plain words. A round makes one input for each reader by
damaging a good one; the inputs at and past the limits follow. Needs a system with RLIMIT_AS, such as Linux.
"""

import argparse
import contextlib
import multiprocessing
import re
import signal
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
from fuzzing.damage import damaged
from fuzzing.judging import Outcome, judge, written_to
from fuzzing.limits import LARGE

MEMORY = 2 * 2**30
PATIENCE = 45  # seconds of the processor, after which an input counts as a hang


def serve(pipe: Any) -> None:
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    with contextlib.suppress(EOFError):
        while True:
            job = pipe.recv()
            signal.setitimer(signal.ITIMER_PROF, PATIENCE)  # ends the process, even inside a library
            pipe.send(judge(*job))


class Worker:
    """A process with the memory cap, replaced when it hangs or dies."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, far = context.Pipe()
        self.process = context.Process(target=serve, args=(far,), daemon=True)
        self.process.start()
        far.close()

    def judge(self, reader: str, path: Path, options: Any) -> Outcome:
        self.pipe.send((reader, path, options))
        try:
            return self.pipe.recv()
        except EOFError:
            self.process.join()
        hung = self.process.exitcode == -signal.SIGPROF
        cause = (
            f"no answer in {PATIENCE} s" if hung else f"the process died with code {self.process.exitcode}"
        )
        self.__init__()
        return Outcome("fault", 0, cause)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rounds", nargs="?", type=int, default=1000)
    parser.add_argument("seed", nargs="?", type=int, default=1)
    parser.add_argument("--only", default="", metavar="PATTERN", help="only inputs whose name matches")
    parser.add_argument("--no-large", action="store_true", help="leave out the inputs at and past the limits")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="save each faulty input here")
    arguments = parser.parse_args()
    wanted = re.compile(arguments.only).search
    large = ((name, make()) for name, make in LARGE.items() if wanted(name) and not arguments.no_large)
    counts, slowest, worker = defaultdict(Counter), defaultdict(float), Worker()
    with tempfile.TemporaryDirectory() as folder:
        for inputs in (damaged(arguments.rounds, arguments.seed, arguments.only), large):
            for name, case in inputs:
                kind, seconds, text = worker.judge(
                    case.reader, written_to(Path(folder), "input", case), case.options
                )
                counts[case.reader][kind] += 1
                if kind == "refusal":
                    slowest[case.reader] = max(slowest[case.reader], seconds)
                if kind == "fault" or inputs is large or seconds > 3:
                    flags = f" ({' '.join(case.options)})" if case.reader in ("analysis", "verb") else ""
                    print(
                        f"{kind:8}{seconds:5.1f} s  {name}{flags}: {text.replace(folder, '')[:200]!a}",
                        flush=True,
                    )
                if kind == "fault" and arguments.keep:
                    arguments.keep.mkdir(parents=True, exist_ok=True)
                    written_to(arguments.keep, name, case)
    print("\nReader      Inputs  Results  Refusals  Faults  Slowest refusal (s)")
    for reader, n in counts.items():
        print(
            f"{reader:10}{n.total():8}{n['result']:9}{n['refusal']:10}{n['fault']:8}{slowest[reader]:21.3f}"
        )
    return int(any(n["fault"] for n in counts.values()))


if __name__ == "__main__":
    raise SystemExit(main())
