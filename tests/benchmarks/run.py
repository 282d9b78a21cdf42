"""`make bench`: speed as ratios to a peer, measured side by side once the answers agree."""

import argparse
import logging
import os
import platform
import time
import warnings
from pathlib import Path

import growth
import peers


def best_seconds(job, repeats, clock):
    """The shortest of several runs, and the job's answer."""
    seconds = []
    for _ in range(repeats):
        start = clock()
        answer = job()
        seconds.append(clock() - start)
    return min(seconds), answer


def race(contest, clock):
    warnings.simplefilter("ignore")  # Here, because importing a peer turns its warnings back on.
    contest.ours()
    ours, our_answer = best_seconds(contest.ours, contest.repeats, clock)
    theirs, their_answer = best_seconds(contest.theirs, contest.peer_repeats, clock)
    agreement = contest.agree(our_answer, their_answer)
    ratio = theirs / ours
    decimals = 0 if ratio >= 10 else 1
    shown = f"{ratio:.{decimals}f}x" if ratio >= 1 else f"{1 / ratio:.1f}x slower"
    target = (
        f"{contest.target:.0f}x" if contest.target >= 1 else f"{1 / contest.target:.0f}x slower"
    )
    verdict = "" if ratio >= contest.target else " (short)"
    times = f"{ours:.3g} s | {theirs:.3g} s"
    print(f"| {contest.job} | {times} | {shown}{verdict} | {target} | {agreement} |", flush=True)


def grow(clock):
    warnings.simplefilter("ignore")
    print("\n| ten times the input of | time | memory |\n| --- | --- | --- |")
    for name, make_job in growth.JOBS.items():
        with growth.scratch() as folder:
            small, large = make_job(1, folder), make_job(10, folder)
            small()
            slower = best_seconds(large, 5, clock)[0] / best_seconds(small, 5, clock)[0]
            larger = growth.peak_bytes(large) / growth.peak_bytes(small)
        print(f"| {name} | {slower:.1f}x | {larger:.1f}x |", flush=True)


def main():
    known = [*peers.CONTESTS, "growth"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"any of {', '.join(known)}")
    parser.add_argument("--cpu", action="store_true", help="use CPU time, as on a busy machine")
    options = parser.parse_args()
    jobs, samples = options.jobs or known, os.environ.get("MEMORANDA_SAMPLES")
    if unknown := set(jobs) - set(known):
        parser.error(f"no job is called {min(unknown)}. Choose from {', '.join(known)}.")
    clock = time.process_time if options.cpu else time.perf_counter
    skipped = [job for job in jobs if job in peers.NEED_SAMPLES and not samples]

    logging.disable(logging.WARNING)
    machine = f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, by {'CPU time' if options.cpu else 'the wall clock'}")
    if contests := [job for job in jobs if job in peers.CONTESTS and job not in skipped]:
        print("\n| job and peer | ours | peer | ratio | target | answers |\n" + "| --- " * 6 + "|")
    for job in contests:
        with growth.scratch() as folder:
            contest = peers.CONTESTS[job](samples and Path(samples), folder)
            # Notebooks run in other processes, whose CPU time this one cannot see.
            race(contest, time.perf_counter if job == "verify" else clock)
    if skipped:
        print(f"\nSet MEMORANDA_SAMPLES for the jobs that need real files: {', '.join(skipped)}.")
    if "growth" in jobs:
        grow(clock)


if __name__ == "__main__":
    main()
