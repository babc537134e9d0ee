"""Installs Compose, kubectl and a Kubernetes API server from conda-forge, into the folder that it is given."""

import asyncio
import os
import sys

from rattler import VirtualPackage, install, solve

PACKAGES = ["docker-compose==5.5.1", "kubernetes-client==1.34.3", "kubernetes-server==1.34.3", "etcd==3.4.16"]


async def main(folder):
    records = await solve(["conda-forge"], PACKAGES, virtual_packages=VirtualPackage.detect())
    await install(records, folder, show_progress=False)


asyncio.run(main(sys.argv[1]))
# rattler's threads may call into Python while it shuts down, which aborts a run that has succeeded.
os._exit(0)
