"""Memory is counted in bytes, and under the limits that the machine sets."""

import gc
import subprocess
import sys
import tracemalloc

import pytest
from flint import fmpq

from exactcheb import InputError, LimitError, limits, machine, minimize, verify
from exactcheb.algebra.bernstein import Tensor
from exactcheb.checker import proofs
from tests.checker.documents import nonnegative, terms

LEAF = {"rule": "bernstein"}


def nested_splits(depth, digits, degree):
    """Each split leaves a cell waiting, whose coefficients are all long."""
    f = terms(((degree,), "7" * digits), ((1,), "3" * digits), ((0,), "9" * digits))
    splits = [{"rule": "split", "axis": 0, "at": str(fmpq(depth - k, depth + 1))} for k in range(depth)]
    return nonnegative(f, [(0, 1)], [*splits, *[LEAF] * (depth + 1)])


def test_a_deep_proof_takes_little_memory():
    verify(nested_splits(1, 1, 2))
    tracemalloc.start()
    assert verify(nested_splits(100, 20_000, 10)).valid
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * 10**6  # All the tensors together have 10^7.


@pytest.mark.parametrize(("room", "is_made_again"), [(5000, True), (50_000, False)])
def test_waiting_tensors_are_counted_in_bytes(room, is_made_again, monkeypatch):
    made, original = [], Tensor.of
    monkeypatch.setattr(Tensor, "of", lambda *arguments: made.append(1) or original(*arguments))
    monkeypatch.setattr(proofs, "_MOST_WAITING_TENSOR_BYTES", room)
    assert verify(nested_splits(3, 20_000, 2)).valid and (len(made) > 1) == is_made_again


def test_waiting_polynomials_are_refused_with_their_size(monkeypatch):
    part = terms(((0,), "7" * 4000))
    proof = [{"rule": "sum", "part": part}, *[{"rule": "sum", "part": []}, LEAF, LEAF] * 2]
    document = nonnegative(terms(((0,), "9" * 4000)), [(0, 1)], proof)
    assert verify(document).valid
    monkeypatch.setattr(limits, "WAITING_BYTES", limits.Limit("what waits", 5000))
    with pytest.raises(LimitError, match=r"what waits would be 6,\d+"):
        verify(document)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
def test_a_limit_on_the_address_space_is_seen():
    script = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**28, 2**28))\n"
    script += "from exactcheb import memory; assert 0 < memory.available() < 2**28"
    subprocess.run([sys.executable, "-c", script], check=True)


GROUPS = {
    "0::/user/job/step": {
        "user/job/step/memory.max": "max",
        "user/job/memory.max": "5000",
        "user/job/memory.stat": "anon 1000\nfile 3000",
        "user/job/step/cpu.max": "max 100000",
        "user/cpu.max": "250000 100000",
    },
    "5:cpu,cpuacct:/job/step\n4:memory:/job/step\n1:name=systemd:/": {
        "memory/job/step/memory.limit_in_bytes": "9223372036854771712",
        "memory/job/memory.limit_in_bytes": "5000",
        "memory/job/memory.stat": "cache 3000\ntotal_rss 1000",
        "cpu/job/step/cpu.cfs_quota_us": "-1",
        "cpu/job/step/cpu.cfs_period_us": "100000",
        "cpu/job/cpu.cfs_quota_us": "250000",
        "cpu/job/cpu.cfs_period_us": "100000",
    },
}


@pytest.mark.parametrize("own", GROUPS, ids=["version 2", "version 1"])
def test_the_limits_of_the_groups_above_hold(own, tmp_path, monkeypatch):
    for name, text in {"own": own, **GROUPS[own]}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr(machine, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(machine, "_GROUPS", tmp_path)
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    assert (machine.free_memory(), machine.cores()) == (4000, 3)


def test_a_polynomial_is_counted_only_while_it_waits(monkeypatch):
    monkeypatch.setattr(limits, "WAITING_BYTES", limits.Limit("what waits", 20_000))
    assert minimize(" + ".join(f"x{k}^4 - x{k}^2 + x{k}" for k in range(60)), tol="1/100").converged


def test_a_long_list_in_a_file_leaves_nothing_behind():
    tracemalloc.start()
    with pytest.raises(InputError):
        verify('{"index": [' + "0," * 100_000 + "0]}")
    gc.collect()
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 10**6
