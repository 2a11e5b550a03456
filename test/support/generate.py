"""What the generators of random programs share: seeds, the comparison and the report."""

import argparse
import random
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

from run import run_text, without_warnings

BATCH = 100


def main(suffix, generate, ask_oracle, **running):
    """`ask_oracle` gets programs by seed, and returns their outputs, each ended by a line `==`.

    A run-time error shows there as a last line `error`. The other arguments are those of `run_every_way`.
    """
    parser = argparse.ArgumentParser()
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int)
    parser.add_argument("--oracle", action="store_true", help="ask the oracle; otherwise rhoc must agree with itself")
    parser.add_argument("--show", action="store_true", help="only print the programs")
    options = parser.parse_args()
    end = options.first + options.count
    failing = 0
    for start in range(options.first, end, BATCH):
        programs = {seed: generate(random.Random(seed), seed) for seed in range(start, min(start + BATCH, end))}
        if options.show:
            print(*programs.values())
            continue
        with ThreadPoolExecutor(2) as pool, tempfile.TemporaryDirectory() as folder:
            runs = pool.map(lambda seed: run_text(f"seed{seed}{suffix}", programs[seed], **running), programs)
            expected = ask_oracle(programs, folder).split("==\n") if options.oracle else None
            for index, (seed, output) in enumerate(zip(programs, runs)):
                output = without_warnings(output)
                output, failed = re.subn(r"(\*\*\* FAILURE: )?seed\d+\.\w+:\d+: .*\nexit \d+\n\Z", "error\n", output)
                failing += failed
                if re.search(r"^exit -?\d+\n\Z", output, re.M) or (expected and output != expected[index]):
                    sys.exit(f"seed {seed} gives\n{output}" + (f"and not\n{expected[index]}" if expected else ""))
    if not options.show:
        print(f"{options.count} programs agree")
        print(f"{failing} of them end in an error", file=sys.stderr)
