"""Runs a command, and prints its exit code, wall time and peak memory in bytes.

Usage: launcher.py OUTPUT SECONDS BYTES COMMAND...   (a BYTES of 0 leaves memory unlimited)

A child's peak memory starts from the size of the process that forked it. So this is a process of its
own that imports next to nothing: its floor of about 7 MB is no more than matchcert needs at rest.
"""

import os
import resource
import signal
import sys
import time


def main() -> None:
    output, seconds, memory, *command = sys.argv[1:]
    stdout = os.open(output, os.O_WRONLY)
    start = time.perf_counter()
    child = os.fork()
    if child == 0:
        os.dup2(stdout, 1)
        if int(memory):
            resource.setrlimit(resource.RLIMIT_AS, (int(memory), int(memory)))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # The timer outlives exec, and its signal ends the command.
        signal.setitimer(signal.ITIMER_REAL, float(seconds))
        os.execv(command[0], command)
    _, status, usage = os.wait4(child, 0)
    elapsed = time.perf_counter() - start
    unit = 1 if sys.platform == "darwin" else 1024
    print(os.waitstatus_to_exitcode(status), elapsed, usage.ru_maxrss * unit)


if __name__ == "__main__":
    main()
