"""1,000 jobs through 50 kills, against the same jobs on a service that is left alone."""

import os
import random
import signal
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import httpx

from benchmarks.service.bench import Bench
from tests.jobs import lasting, radii
from tests.running import Command, Service, until

JOBS_A_KILL = 20
STUCK_SECONDS = 600
VICTIMS = {"a worker": 5, "the API": 3, "everything": 2}


def run(bench: Bench) -> None:
    rng, kills = random.Random(bench.seed), bench.scaled(50)
    specs = [_job(rng, number) for number in range(kills * JOBS_A_KILL)]
    with ExitStack() as stack:
        # On SQLite in either case, out of reach of PostgreSQL's restart.
        calm = stack.enter_context(Service(bench.folder, f"sqlite:///{bench.folder}/calm.sqlite"))
        undisturbed = stack.enter_context(ThreadPoolExecutor(1)).submit(_outcomes_of, calm, specs)
        site, paths, blows = Site(bench, stack), [], Counter()
        for kill in range(kills):
            site.wait_until_whole()
            victim = rng.choices(list(VICTIMS), list(VICTIMS.values()))[0]
            numbers = range(kill * JOBS_A_KILL, (kill + 1) * JOBS_A_KILL)
            with ThreadPoolExecutor(1) as pool:
                posts = [pool.submit(site.submit, specs[number], str(number)) for number in numbers]
                # The blow falls while jobs are both arriving and running.
                rng.choice(posts).result()
                time.sleep(rng.uniform(0, 1) ** 2)
                site.kill(victim, rng)
                blows[victim] += 1
                if bench.postgres and kill == kills // 2:
                    bench.postgres.stop()
                    time.sleep(2)
                    bench.postgres.start()
                    blows["PostgreSQL"] += 1
                site.revive()
            paths += [post.result() for post in posts]
        with suppress(TimeoutError):
            _drain(site.api)
        outcomes = [_outcome(site.api, path) for path in paths]
        expected = undisturbed.result()
        listed = _count_listed(site.api)
        starts = [
            record for c in site.started for step in ("started", "resumed") for record in c.logged(f"shard {step}")
        ]
        resumed = sum(len(command.logged("shard resumed")) for command in site.started)

    statuses = Counter(outcome[0] for outcome in outcomes)
    print(f"  Killed: {', '.join(f'{victim} {count} times' for victim, count in blows.items())}")
    bench.show("Jobs that had their 202", str(len(paths)))
    bench.show("Shards started again, and from a checkpoint", f"{sum(r['attempt'] > 1 for r in starts)}, {resumed}")
    faults = {
        "Lost": statuses["lost"],
        "Stuck": statuses["queued"] + statuses["running"],
        "Failed": statuses["failed"],
        "Doubled by a retried POST": listed - len(paths) + statuses["lost"],
        "Layout or snapshots unlike the undisturbed run's": sum(
            a != b for a, b in zip(outcomes, expected, strict=True)
        ),
    }
    for name, count in faults.items():
        bench.show(name, str(count), "none", not count)


class Site:
    """`pcpack serve` with one worker, and `pcpack worker` with another, on one database."""

    def __init__(self, bench: Bench, stack: ExitStack) -> None:
        self._bench, self._stack, self._url = bench, stack, bench.new_database()
        self.started: list[Command] = []
        self.api = self._keep(Service(bench.folder, self._url))
        self.workers = self._keep(Command(bench.folder, self._url, "worker", "--workers", 1))

    def submit(self, spec: dict, key: str) -> str:
        def accepted() -> str | None:
            with suppress(httpx.TransportError):
                response = self.api.http.post("/v1/jobs", json=spec, headers={"Idempotency-Key": key})
                assert response.status_code in (202, 503), response.text
                return response.headers.get("Location")
            return None

        return until(accepted, STUCK_SECONDS, 0.1)

    def kill(self, victim: str, rng: random.Random) -> None:
        if victim == "a worker":
            os.kill(rng.choice(self.api.worker_pids() + self.workers.worker_pids()), signal.SIGKILL)
        elif victim == "the API":
            self.api.process.kill()
            self.api.process.wait()
        else:
            self.api.kill()
            self.workers.kill()

    def revive(self) -> None:
        """As a process manager would. Workers are their supervisors' business."""
        if self.workers.process.poll() is not None:
            self.workers = self._keep(Command(self._bench.folder, self._url, "worker", "--workers", 1))
        if self.api.process.poll() is not None:
            self.api = self._keep(Service(self._bench.folder, self._url, ready=False))

    def wait_until_whole(self) -> None:
        def whole(command: Command) -> bool:
            return bool({record["pid"] for record in command.logged("worker ready")} & set(command.worker_pids()))

        until(lambda: whole(self.api) and whole(self.workers), STUCK_SECONDS, 0.2)

    def _keep(self, command: Command) -> Command:
        self.started.append(self._stack.enter_context(command))
        return command


def _job(rng: random.Random, number: int) -> dict:
    """Mostly brief. The first of each batch lasts, so that kills also fall after checkpoints."""
    seed = rng.getrandbits(32)
    if number % JOBS_A_KILL == 0:
        return radii(**{**lasting(0.6)["solver"], "seed": seed})
    spec = radii(rng.randint(3, 7), seed=seed, max_iterations=rng.randint(2, 8), shards=rng.choice([1, 1, 1, 1, 2]))
    if number % 3 == 0:
        circles = [{"radius": rng.uniform(1, 3)} for _ in range(6)]
        spec |= {"objective": "min_container", "container": {"shape": "circle"}, "circles": circles}
    return spec


def _outcomes_of(service: Service, specs: list[dict]) -> list[tuple]:
    ended = (service.wait(service.submit(spec), seconds=STUCK_SECONDS) for spec in specs)
    return [_outcome(service, job["links"]["self"]) for job in ended]


def _drain(service: Service) -> None:
    def idle() -> bool:
        return not any(service.get("/v1/jobs", status=status, limit=1)["items"] for status in ("queued", "running"))

    until(idle, STUCK_SECONDS, 0.5)


def _outcome(service: Service, path: str) -> tuple:
    status = service.http.get(path)
    if status.status_code == 404:
        return ("lost",)
    if status.json()["status"] != "succeeded":
        return (status.json()["status"],)
    # Each shard's snapshots are in a fixed order; how the shards interleave is not.
    snapshots = sorted(service.get(f"{path}/snapshots")["items"], key=lambda item: item["shard"])
    result = {**service.get(f"{path}/result"), "job_id": None, "seconds": None}
    return "succeeded", result, [{**item, "sequence": None, "seconds": None} for item in snapshots]


def _count_listed(service: Service, **cursor: str) -> int:
    page = service.get("/v1/jobs", limit=1000, **cursor)
    return len(page["items"]) + (_count_listed(service, cursor=page["next"]) if page["next"] else 0)
