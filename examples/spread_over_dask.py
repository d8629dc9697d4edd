"""Checks many files on a Dask cluster.

spread_over_dask.py FORMULA FILE... starts one on this machine. With DASK_SCHEDULER_ADDRESS set, it
uses that one, whose workers must have ltlpath and see the files.
"""

import os
import sys

import ltlpath
from dask.distributed import Client, LocalCluster

FILES_PER_TASK = 16


def check_files(client: Client, formula: str, paths: list[str]) -> dict[str, bool]:
    # Dask keeps the cores busy, so each task takes one.
    checker = ltlpath.Checker(formula, threads=1)
    shares = [paths[i : i + FILES_PER_TASK] for i in range(0, len(paths), FILES_PER_TASK)]
    tables = client.gather(client.map(checker.check_many, shares, pure=False))
    return {
        trace: bool(holds)
        for table in tables
        for trace, holds in zip(table.traces, table.holds[:, 0], strict=True)
    }


def main(formula: str, *paths: str) -> None:
    cluster = os.environ.get("DASK_SCHEDULER_ADDRESS") or LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with Client(cluster) as client:
        verdicts = check_files(client, formula, [os.path.abspath(path) for path in paths])
    print(f"holds on {sum(verdicts.values())} of {len(verdicts)} traces")


if __name__ == "__main__":
    main(*sys.argv[1:])
