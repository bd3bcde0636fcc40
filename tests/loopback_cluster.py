"""A part of a Dask cluster on the loopback address: `scheduler FILE`, `worker ADDRESS`, or `verify ARGUMENT ...`."""

import asyncio
import socket
import sys
from pathlib import Path

HOST = "127.0.0.1"


def keep_to_loopback(event, args):
    """Left to its defaults, Dask looks for a route to the outside, and listens on every interface."""
    is_addressed = event in ("socket.connect", "socket.bind", "socket.sendto")
    if is_addressed and args[0].family != socket.AF_UNIX and args[1][0] != HOST:
        raise PermissionError(f"{event} to {args[1]}")


async def scheduler(file):
    from distributed import Scheduler

    async with Scheduler(host=HOST, port=0, dashboard=False, dashboard_address=f"{HOST}:0") as server:
        Path(f"{file}.tmp").write_text(server.address)
        Path(f"{file}.tmp").rename(file)
        await server.finished()


async def worker(address):
    from distributed import Worker

    options = {"dashboard": False, "dashboard_address": f"{HOST}:0", "local_directory": "."}
    async with Worker(address, host=HOST, nthreads=1, **options) as server:
        await server.finished()


if __name__ == "__main__":
    sys.addaudithook(keep_to_loopback)
    role, *arguments = sys.argv[1:]
    if role == "verify":
        from verify.cli.main import main

        sys.exit(main(arguments))
    asyncio.run({"scheduler": scheduler, "worker": worker}[role](*arguments))
