"""The costliest invalid bodies that fit each route's limit, beside a valid one of the same size.

The server is one that this script starts on loopback, with each process capped at 1 GB. Linux only.

    python -m benchmarks.bad_bodies [--route /v1/response-spectra] [--each]
"""

import argparse
import json
import re
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import NamedTuple

import psutil

from app.api.bodies import BodyLimit, largest_json
from app.api.receiving import MEGABYTE
from app.api.routers import ROUTERS
from app.core.examples import PIER_A
from benchmarks.bad_bodies import documents, uploads
from benchmarks.service import family
from tests.app.every_route import Call, every_call
from tests.app.processes import Server

CAP_BYTES = 10**9
# A body whose last byte is wrong costs what the valid one does, so times this near count as equal.
EQUAL_RATIO, EQUAL_S = 1.05, 0.01
# A short time is the least of several. Beside a long one, loading a route's code counts for little.
REPEATS, SHORT_S, LONG_S = 3, 0.3, 20
_REFUSALS = (400, 422)
# The pages' own routes are not in the OpenAPI document.
_PAGE_BODIES = {
    "/web/json": {"motions": []},
    "/web/quantities": {"text": "7.5 m", "path": "pier.height_m", "unit": "m"},
    "/web/labels": [PIER_A["pier"]],
}
_ROUTES = {
    (method, route.path): route
    for router in ROUTERS
    for route in router.routes
    for method in route.methods
    if route.body_field
}


class Cost(NamedTuple):
    processor_s: float
    probe_s: float
    peak_mb: float
    status: int
    answer: str


def limit_of(call):
    return getattr(_ROUTES[call.method, call.route].endpoint, "body_limit", BodyLimit())


def bodies(call):
    """The options of each invalid request by its name, and those of the valid one."""
    limit = limit_of(call)
    size = limit.megabytes * MEGABYTE
    if "files" in call.options:
        return uploads.invalid(call.route, size), uploads.request(*uploads.valid(call.route, size))

    def sent(text):
        return {"content": documents.padded(text, size), "headers": call.options.get("headers")}

    example, most = call.options["json"], largest_json(limit, _ROUTES[call.method, call.route].body_field)
    bad = documents.invalid(call.route, example, size, most)
    valid = documents.compact(documents.fullest(call.route, example, size))
    if call.route == "/web/quantities":  # It has no list to fill, only a text.
        typed = example | {"text": "橋脚" * 5000}
        valid = json.dumps(typed, ensure_ascii=False).encode("cp932")
    if call.route == "/web/json":  # It takes any object that is whole.
        valid = dict(bad)["different keys"]
        bad = ((name, text[:-1]) for name, text in documents.invalid(call.route, example, size, most))
    return ((name, sent(text)) for name, text in bad), sent(valid)


def processor_s(processes):
    """By each process's own clock, as `cpu_times` counts in steps of 10 ms."""
    return sum(time.clock_gettime(~process.pid << 3 | 2) for process in processes)


def cost_once(server, call, options):
    """Of the server and its children, with the longest wait for /healthz meanwhile."""
    processes, slowest = family(server), 0.0
    for process in processes:
        process.rlimit(psutil.RLIMIT_DATA, (CAP_BYTES, CAP_BYTES))
        Path(f"/proc/{process.pid}/clear_refs").write_text("5")  # The peak starts anew.
    before = processor_s(processes)
    with ThreadPoolExecutor(1) as thread:
        answer = thread.submit(server.client.request, call.method, call.path, **options)
        while wait([answer], 0.1).not_done:
            sent = time.perf_counter()
            server.client.get("/healthz").raise_for_status()
            slowest = max(slowest, time.perf_counter() - sent)
    response = answer.result()
    if not all(process.is_running() for process in processes):
        return Cost(0.0, slowest, CAP_BYTES / 1e6, 500, "A process died.")
    states = (Path(f"/proc/{process.pid}/status").read_text() for process in processes)
    peak_mb = max(int(re.search(r"VmHWM:\s*(\d+)", state)[1]) for state in states) * 1024 / 1e6
    spent_s = processor_s(processes) - before
    return Cost(
        spent_s,
        slowest,
        peak_mb,
        response.status_code,
        response.json()["detail"] if response.is_error else "",
    )


def least(costs):
    """The least time, with the worst of all else."""
    return Cost(*map(max, zip(*costs, strict=True)))._replace(processor_s=min(costs).processor_s)


def cost(server, call, options, repeated_below_s=SHORT_S):
    first = cost_once(server, call, options)
    again = range(REPEATS - 1 if first.processor_s < repeated_below_s else 0)
    return least([first, *(cost_once(server, call, options) for _ in again)])


def is_dearer(found, taken):
    return found.processor_s > EQUAL_RATIO * taken.processor_s + EQUAL_S


def faults_of_route(server, call, each):
    bad, valid = bodies(call)
    server.client.request(call.method, call.path, **call.options)  # Loads what the route needs.
    taken = cost(server, call, valid, LONG_S)
    if taken.status >= 400:
        yield f"the valid body got {taken.status}"
    costs, pairs = [], []
    for name, options in bad:
        found, beside = cost(server, call, options), taken
        if is_dearer(found, beside):
            # The machine's speed drifts, so the two are timed again in turns.
            turns = [[cost_once(server, call, body) for body in (options, valid)] for _ in range(REPEATS)]
            found, beside = map(least, zip(*turns, strict=True))
        costs.append(found)
        pairs.append((found.processor_s / beside.processor_s, name, found.processor_s, beside.processor_s))
        if each:
            figures = f"{found.processor_s:.3f} s, {found.peak_mb:.0f} MB, /healthz {found.probe_s:.2f} s"
            print(f"  {name}: {figures}. {found.answer[:60]}", flush=True)
        if found.status not in _REFUSALS:
            yield f"{name} got {found.status}"
        elif is_dearer(found, beside):
            yield f"{name} cost more than the valid body"
    ratio, name, invalid_s, valid_s = max(pairs)
    worst = least(costs)
    print(
        f"{call.method} {call.route}: {name} {invalid_s:.3f} s, valid {valid_s:.3f} s, ratio {ratio:.2f}; "
        f"/healthz {worst.probe_s:.2f} s; peak {worst.peak_mb:.0f} MB",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--route", action="append")
    parser.add_argument("--each", action="store_true", help="print the cost of each body")
    options = parser.parse_args()
    failed = 0
    with tempfile.TemporaryDirectory() as folder:
        with Server(url := f"sqlite:///{folder}/bodies.sqlite") as server:
            calls = [call for call in every_call(server.client) if call.options]
        calls += [Call("POST", route, route, {"json": body}) for route, body in _PAGE_BODIES.items()]
        assert {(call.method, call.route) for call in calls} == set(_ROUTES)
        calls = [call for call in calls if not options.route or call.route in options.route]
        # On a busy machine, the usual time limits would cut the valid bodies short.
        with Server(url, "--no-worker", request_time_limit_s=900, max_queued_rows=10**6) as server:
            server.client.timeout = 900
            for call in sorted(calls, key=lambda call: limit_of(call).megabytes):
                faults = list(faults_of_route(server, call, options.each))
                print(*(f"  FAULT: {fault}\n" for fault in faults), sep="", end="", flush=True)
                failed += bool(faults)
    print(f"{failed} of {len(calls)} routes have a fault")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
