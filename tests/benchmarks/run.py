"""`make bench`: speed as ratios to a peer, measured side by side once the answers agree."""

import logging
import os
import platform
import sys
import time
import warnings
from pathlib import Path

import growth
import peers


def best_seconds(job, repeats):
    """The shortest of several runs, and the job's answer."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = job()
        seconds.append(time.perf_counter() - start)
    return min(seconds), answer


def race(contest):
    warnings.simplefilter("ignore")  # Here, because importing a peer turns its warnings back on.
    contest.ours()
    ours, our_answer = best_seconds(contest.ours, contest.repeats)
    theirs, their_answer = best_seconds(contest.theirs, contest.peer_repeats)
    agreement = contest.agree(our_answer, their_answer)
    ratio = theirs / ours
    shown = f"{ratio:.0f}x" if ratio >= 1 else f"{1 / ratio:.1f}x slower"
    target = (
        f"{contest.target:.0f}x" if contest.target >= 1 else f"{1 / contest.target:.0f}x slower"
    )
    verdict = "" if ratio >= contest.target else " (short)"
    times = f"{ours:.3g} s | {theirs:.3g} s"
    print(f"| {contest.job} | {times} | {shown}{verdict} | {target} | {agreement} |")


def main():
    logging.disable(logging.WARNING)
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| job and peer | ours | peer | ratio | target | answers |\n" + "| --- " * 6 + "|")
    contests = [peers.counts, peers.threshold_days, peers.verification]
    if samples := os.environ.get("MEMORANDA_SAMPLES"):
        contests[1:1] = [lambda: peers.soundings(Path(samples)), lambda: peers.dly(Path(samples))]
    for contest in contests:
        race(contest())
        sys.stdout.flush()
    if not samples:
        print("\nSet MEMORANDA_SAMPLES for the two jobs that need real files.")

    print("\n| ten times the input of | time | memory |\n| --- | --- | --- |")
    for name, make_job in growth.JOBS.items():
        with growth.scratch() as folder:
            small, large = make_job(1, folder), make_job(10, folder)
            small()
            slower = best_seconds(large, 5)[0] / best_seconds(small, 5)[0]
            larger = growth.peak_bytes(large) / growth.peak_bytes(small)
        print(f"| {name} | {slower:.1f}x | {larger:.1f}x |", flush=True)


if __name__ == "__main__":
    main()
