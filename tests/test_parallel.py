import itertools
import os
import signal
import socket
import sys
import threading
import time
from contextlib import closing

import psutil
import pytest
from processes import LOOPBACK, dask_cluster, has_ended, posix_only, python, wait_for

from verify import parallel
from verify.errors import InputError
from verify.parallel import WorkerLost, run_tasks


def test_closures_run_in_other_processes():
    offset = 7
    results = dict(run_tasks(lambda n: (n + offset, os.getpid()), range(20), jobs=2))
    assert {n: value for n, (value, _) in results.items()} == {n: n + 7 for n in range(20)}
    assert os.getpid() not in {pid for _, pid in results.values()}


def test_one_job_runs_here_and_needs_no_pickling():
    lock = threading.Lock()
    assert list(run_tasks(lambda _: (lock, os.getpid()), "ab", jobs=1)) == [(n, (lock, os.getpid())) for n in "ab"]
    with pytest.raises(InputError, match="jobs=1"):
        list(run_tasks(lambda _: lock, "ab", jobs=2))


def test_results_come_as_they_finish_and_closing_stops_the_workers():
    with closing(run_tasks(lambda n: time.sleep(600) if n == 0 else os.getpid(), itertools.count(), jobs=2)) as results:
        task, pid = next(results)
        workers = [child for child in psutil.Process().children() if "LokyProcess" in " ".join(child.cmdline())]
    assert task != 0
    assert len(workers) == 2 and pid in [worker.pid for worker in workers]
    wait_for(lambda: all(map(has_ended, workers)))


def test_an_error_in_a_task_is_raised():
    with pytest.raises(ZeroDivisionError):
        list(run_tasks(lambda n: 1 / n, range(4), jobs=2))


def test_one_death_alone_does_not_lose_a_task(tmp_path):
    def fragile(n):
        if n == 0 and (deaths := len(os.listdir(tmp_path))) < 2:  # in the pool, and then alone
            (tmp_path / str(deaths)).touch()
            os._exit(9)
        return -n

    assert sorted(run_tasks(fragile, range(2), jobs=2)) == [(0, 0), (1, -1)]


def test_a_task_that_kills_its_worker_loses_no_other(tmp_path):
    def fragile(n):
        marker = tmp_path / str(n)
        if n == 3 or (n == 8 and not marker.exists()):
            marker.touch()
            os._exit(9)
        return -n

    results = []
    with pytest.raises(WorkerLost, match="on 3; all other work was finished"):
        for result in run_tasks(fragile, range(12), jobs=2):
            results.append(result)
    assert sorted(results) == [(n, -n) for n in range(12) if n != 3]


@posix_only
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_a_script_without_a_main_guard_runs_once_and_leaves_no_orphans(tmp_path, stop):
    script = tmp_path / "script.py"
    script.write_text(
        "import pathlib, signal, time\n"
        "from verify.parallel import run_tasks\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "print('started', flush=True)\n"
        f"work = lambda n: (pathlib.Path({str(tmp_path)!r}, f'{{n}}.busy').touch(), time.sleep(600))\n"
        "try:\n"
        "    list(run_tasks(work, range(9), jobs=2))\n"
        "except KeyboardInterrupt:\n"
        "    print('interrupted')\n"
    )
    with python(script) as process:
        wait_for(lambda: len(list(tmp_path.glob("*.busy"))) == 2)
        children = process.children(recursive=True)
        if stop == "SIGINT":
            os.killpg(process.pid, signal.SIGINT)  # as a terminal sends it
        else:
            process.kill()
        output = process.communicate(timeout=60)
    wait_for(lambda: all(map(has_ended, children)))
    assert output == ("started\ninterrupted\n", "") if stop == "SIGINT" else output[0] == "started\n"


@pytest.mark.parametrize("jobs", [0, -1, 1.5, True, "2", 10**6])
def test_bad_numbers_of_jobs(jobs):
    with pytest.raises(InputError, match="number of jobs"):
        run_tasks(abs, [1], jobs=jobs)


def test_a_scheduler_that_cannot_be_used(monkeypatch):
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind((LOOPBACK, 0))
        address = f"tcp://{LOOPBACK}:{deaf.getsockname()[1]}"
        for bad, message in [
            (address, "cannot reach"),
            (address.replace("tcp", "odd"), "cannot reach"),
            (" ", "look like"),
        ]:
            with pytest.raises(InputError, match=message):
                list(run_tasks(abs, [1], scheduler=bad))
        with pytest.raises(InputError, match="not both"):
            run_tasks(abs, [1], jobs=2, scheduler=address)
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(InputError, match="pip install distributed"):
            list(run_tasks(abs, [1], scheduler=address))


def test_a_cluster_from_health_to_ruin(monkeypatch):
    def precision_after_a_pause(bits):
        from flint import ctx

        with ctx.workprec(bits):
            time.sleep(0.02)
            return ctx.prec

    with dask_cluster(workers=3, threads=2) as cluster:
        results = dict(run_tasks(precision_after_a_pause, range(100, 130), scheduler=cluster.address))
        assert results == {bits: bits for bits in range(100, 130)}

        with monkeypatch.context() as patch, pytest.raises(InputError, match=r"crow-kimura-verify 0\.0 on"):
            patch.setattr(parallel, "__version__", "0.0")
            list(run_tasks(abs, [1], scheduler=cluster.address))

        with monkeypatch.context() as patch, pytest.raises(InputError, match=r"crow-kimura-verify 0\.0 on"):
            patch.setattr(parallel, "__version__", "0.0")
            for first_look in ("run", "run_on_scheduler"):  # as if the workers had joined after it
                patch.setattr(f"distributed.Client.{first_look}", lambda *_, **__: {})
            list(run_tasks(abs, [1], scheduler=cluster.address))

        with pytest.raises(WorkerLost, match="kept dying"):
            list(run_tasks(os._exit, [9], scheduler=cluster.address))

        with pytest.raises(WorkerLost, match="Dask scheduler"):
            for _ in run_tasks(time.sleep, [0.01] * 10_000, scheduler=cluster.address):
                if cluster.scheduler.poll() is None:
                    cluster.scheduler.kill()
