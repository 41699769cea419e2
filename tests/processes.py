"""Real processes for tests: commands to kill midway, and a Dask cluster that listens on loopback alone."""

import asyncio
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import psutil
import pytest

LOOPBACK = "127.0.0.1"

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals or a shell")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on address space")


def limit_memory():
    """For `preexec_fn`."""
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.01)


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextmanager
def python(*arguments, stderr=subprocess.PIPE):
    """A Python process in a group of its own, which does not outlive the block."""
    command = [sys.executable, *map(str, arguments)]
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=stderr, text=True, start_new_session=True) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                process.kill()


@contextmanager
def dask_cluster(workers, threads=1):
    """No nanny restarts a worker, so one that is killed stays dead."""
    with ExitStack() as stack:
        scheduler = stack.enter_context(python(__file__, stderr=subprocess.DEVNULL))
        address = scheduler.stdout.readline().strip()
        assert address.startswith(f"tcp://{LOOPBACK}:")
        nodes = [
            stack.enter_context(python(__file__, address, threads, stderr=subprocess.DEVNULL)) for _ in range(workers)
        ]
        for node in nodes:
            assert node.stdout.readline().startswith(f"tcp://{LOOPBACK}:")
        yield SimpleNamespace(address=address, scheduler=scheduler, workers=nodes)


async def _serve(address=None, threads=None):
    import distributed.comm.inproc

    distributed.comm.inproc.get_ip = lambda: LOOPBACK  # or Dask looks up the route to a public address
    local = {"host": LOOPBACK, "port": 0, "dashboard": False, "dashboard_address": f"{LOOPBACK}:0"}
    if address:
        node = distributed.Worker(address, nthreads=int(threads), **local)
    else:
        node = distributed.Scheduler(allowed_failures=1, **local)
    async with node:
        print(node.address, flush=True)
        await node.finished()


if __name__ == "__main__":
    asyncio.run(_serve(*sys.argv[1:]))
