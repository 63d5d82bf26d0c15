"""Runs a command with its output on stderr, and prints its status, seconds and peak megabytes."""

import resource
import subprocess
import sys
from time import perf_counter

if __name__ == "__main__":
    began = perf_counter()
    status = subprocess.call(sys.argv[1:], stdout=sys.stderr)
    seconds = perf_counter() - began
    unit = 1 if sys.platform == "darwin" else 1024
    print(status, seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit / 1e6)
