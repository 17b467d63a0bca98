"""The real command on a terminal."""

import json
import os
import pty
import select
import signal
import subprocess

import pytest

import pcpack
from tests.running import COMMAND, FIRST_START

ENDLESS = {
    "objective": "max_sum_radii",
    "container": {"shape": "square", "side": 1},
    "circles": [{"count": 30}],
    "solver": {"seed": 1, "time_limit": 3600, "stop_when_stable": False, "shards": 2},
}


def interrupted(folder, shown, *arguments):
    """Press Ctrl-C once the terminal shows these bytes. Returns the exit code and standard output."""
    (folder / "spec.json").write_text(json.dumps(ENDLESS))
    screen, terminal = pty.openpty()
    command, settings = [COMMAND, "solve", "spec.json", *arguments], os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, cwd=folder, env=settings, stdout=subprocess.PIPE, stderr=terminal) as process:
        os.close(terminal)
        try:
            seen = b""
            while shown not in seen:
                assert select.select([screen], [], [], FIRST_START)[0], seen
                seen += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            while screen in select.select([screen, process.stdout], [], [], FIRST_START)[0] and process.poll() is None:
                try:
                    os.read(screen, 4096)
                except OSError:
                    break
            output, _ = process.communicate(timeout=60)
        finally:
            process.kill()
            os.close(screen)
    return process.returncode, output


@pytest.mark.parametrize("remote", [False, True], ids=["here", "on a server"])
def test_ctrl_c_writes_the_best_layout_so_far(remote, tmp_path, request):
    arguments = ["--server", request.getfixturevalue("service").url] if remote else []
    code, output = interrupted(tmp_path, b"best ", *arguments)
    result = json.loads(output)
    assert (code, result["stop_reason"]) == (130, "cancelled")
    assert pcpack.verify(ENDLESS, result).valid


def test_ctrl_c_cancels_a_job_that_is_still_queued(start_service, tmp_path):
    service = start_service(workers=0)
    assert interrupted(tmp_path, b"queued", "--server", service.url) == (130, b"")
    assert [job["status"] for job in service.get("/v1/jobs")["items"]] == ["cancelled"]
