"""Batches and rounds on a real Dask cluster, whose processes talk over loopback only."""

import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster
from support import example, hard_model

import gantline

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="a worker is killed with SIGKILL")

PATIENCE = 60

# Left to itself, Dask finds its own address by aiming a socket at a public one. This refuses and records any such
# call before it is made, here and in each worker, for as long as the variable is set.
GUARD = """
import os, sys

def guard(event, args):
    log = os.environ.get("GANTLINE_TEST_STRAY_HOSTS") if event.startswith("socket.") else None
    if log and event in ("socket.connect", "socket.bind", "socket.sendto") and isinstance(args[1], tuple):
        host = args[1][0]
    elif log and event in ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr"):
        host = args[0]
    else:
        return
    # urllib3 binds ::1 when it is imported, to learn whether there is IPv6.
    if host not in ("127.0.0.1", "::1"):
        with open(log, "a") as file:
            print(event, host, file=file)
        raise PermissionError(f"{host} is not loopback")

sys.addaudithook(guard)
"""


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    strays = folder / "strays"
    strays.touch()
    (folder / "sitecustomize.py").write_text(GUARD)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GANTLINE_TEST_STRAY_HOSTS", str(strays))
        patch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
        exec(GUARD, {})
        cluster = LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            protocol="tcp://",
            dashboard_address=None,
            # Without a dashboard the scheduler still serves its health, by default on a fixed port.
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            local_directory=str(folder),
        )
        with cluster, Client(cluster) as client:
            assert all(client.run(lambda: hasattr(sys.modules["sitecustomize"], "guard")).values())
            yield client
    assert strays.read_text() == ""


def kill_a_busy_worker(client, pids):
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        for address, count in client.run(lambda dask_worker: dask_worker.state.executing_count).items():
            if count:
                os.kill(pids[address], signal.SIGKILL)
                return address
        time.sleep(0.01)
    raise TimeoutError("no worker became busy")


def while_a_worker_dies(client, call):
    client.wait_for_workers(2, timeout=PATIENCE)
    with ThreadPoolExecutor(1) as killer:
        killed = killer.submit(kill_a_busy_worker, client, client.run(os.getpid))
        answer = call()
        assert killed.result() not in client.nthreads()
    return answer


def test_a_killed_worker_loses_no_result(client):
    models = [hard_model() for _ in range(4)]
    for position, model in enumerate(models):
        model.add_task(f"mark {position}", 1)
    results = while_a_worker_dies(client, lambda: gantline.solve_many(models, executor=client, time_limit=1))
    for position, (model, result) in enumerate(zip(models, results, strict=True)):
        assert result.status == "feasible"
        assert f"mark {position}" in result
        assert model.check(result) == []


def test_rounds_outlive_a_killed_worker(client):
    model = hard_model()
    result = while_a_worker_dies(
        client, lambda: gantline.solve_in_rounds(model, executor=client, time_limit=4, first_round=1)
    )
    assert (result.status, model.check(result)) == ("feasible", [])


def test_an_error_on_a_worker_stands_in_its_place(client):
    models = [example("kitchen-refit.json"), example("bakery.json")]
    refused, solved = gantline.solve_many(models, executor=client, method="irs", time_limit=1)
    assert isinstance(refused, gantline.UnsupportedError)
    assert models[1].check(solved) == []


def test_rounds_stop_at_a_proof(client):
    result = gantline.solve_in_rounds(example("bridge.json"), executor=client, time_limit=None)
    assert (result.status, result.objective) == ("optimal", 104)
