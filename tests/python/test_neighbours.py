"""Beside other libraries, in threads and in workers."""

from concurrent.futures import ThreadPoolExecutor

import gumshoe as gs
import pytest
from support import MASS, figures, in_new_python

OURS = """
import gumshoe as gs
ours = gs.run(MASS, trials=10**5, threads=2, samples="ours.h5").json["outputs"]
"""
THEIRS = """
import h5py, numpy, scipy.linalg, sklearn.cluster
with h5py.File("theirs.h5", "w") as file:
    file["x"] = scipy.linalg.inv(numpy.eye(300) + 1)
    sklearn.cluster.KMeans(2, n_init=1).fit(file["x"][:])
"""


@pytest.mark.parametrize("order", [OURS + THEIRS, THEIRS + OURS], ids=["first", "last"])
def test_beside_another_hdf5_and_another_openmp(order):
    ending = """
with h5py.File("ours.h5") as file:
    assert gs.report("ours.h5").json["outputs"] == ours
    assert abs(file["outputs/dm"][:].mean() - ours["dm"]["mc"]["mean"]) < 1e-12
print(ours["dm"]["mc"]["u"])
"""
    expected = gs.run(MASS, trials=10**5).number("outputs.dm.mc.u")
    assert float(in_new_python(order + OURS + ending)) == expected


def test_threads():
    def work(seed):
        return figures(gs.run(MASS, trials=10**5, seed=seed, samples=f"{seed}.h5"))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(8))) == list(map(work, range(8)))


def test_workers_after_the_parent_has_used_its_threads():
    code = """
        import concurrent.futures, multiprocessing
        import gumshoe as gs

        def work(seed):
            return gs.run(MASS, trials=10**5, threads=2, seed=seed, samples=f"{seed}.h5")

        def outputs(results):
            return [result.json["outputs"] for result in results]

        if __name__ == "__main__":
            expected = outputs(map(work, range(3)))
            for method in ("fork", "forkserver", "spawn"):
                context = multiprocessing.get_context(method)
                with concurrent.futures.ProcessPoolExecutor(2, context) as pool:
                    print(outputs(pool.map(work, range(3))) == expected)
            with multiprocessing.get_context("fork").Pool(2) as pool:
                print(outputs(pool.map(work, range(3))) == expected)
                try:
                    pool.map(work, ["one"])
                except gs.InputError as error:
                    print(error.key)
    """
    assert in_new_python(code).split() == ["True"] * 4 + ["--seed"]


def test_a_fork_and_then_the_end_in_the_middle_of_a_run():
    code = """
        import multiprocessing, threading
        import gumshoe as gs

        def work():
            return gs.run(MASS, trials=10**5, threads=2).json["outputs"]

        running = threading.Event()
        keywords = {"trials": 1e14, "threads": 2, "progress": lambda now: running.set()}
        threading.Thread(target=gs.run, args=[MASS], kwargs=keywords, daemon=True).start()
        running.wait()
        with multiprocessing.get_context("fork").Pool(1) as pool:
            print(pool.apply(work) == work())
    """
    assert in_new_python(code) == "True"
