"""schemathesis against the service's own OpenAPI document."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from benchmarks.service.bench import Bench
from tests.jobs import QUICK
from tests.running import Service

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
KEY = "schemathesis"


def run(bench: Bench) -> None:
    program = shutil.which("schemathesis", path=Path(sys.executable).parent) or shutil.which("schemathesis")
    if program is None:
        sys.exit('schemathesis is not installed: pip install ".[bench]"')
    with Service(bench.folder, bench.new_database(), workers=2, api_keys=KEY) as service:
        job = service.wait(service.submit(QUICK))
        # First on a job with a result and snapshots; then with ids of its own making, and those of the jobs that it
        # submits. Those may run for a day, and their streams with them, so the second pass leaves `events` out.
        (bench.folder / "known.toml").write_text(f'[parameters]\n"path.id" = "{job["id"]}"\n')
        passes = {
            "a finished job": (["--config-file", "known.toml"], ["--include-method", "GET"]),
            "its own jobs": ([], ["--exclude-operation-id", "stream_events"]),
        }
        for name, (before, after) in passes.items():
            options = ["--checks", CHECKS, "--header", f"Authorization: Bearer {KEY}", "--seed", str(bench.seed)]
            options += ["--max-examples", str(bench.scaled(100)), "--suppress-health-check", "all"]
            options += ["--request-timeout", "60"]
            command = [program, *before, "run", f"{service.url}/openapi.json", *options, *after]
            done = subprocess.run(command, cwd=bench.folder, capture_output=True, text=True, timeout=1800)
            if done.returncode:
                print(done.stdout, done.stderr)
            cases = re.search(r"(\d+) generated", done.stdout)
            figure = f"{cases[1] if cases else 0} requests"
            bench.show(
                f"schemathesis, on {name}", figure, "no 5xx, no broken schema", bool(cases) and not done.returncode
            )
        errors = service.output.read_text().count('"level": "error"')
        bench.show("Errors in the service's log", str(errors), "none", not errors)
