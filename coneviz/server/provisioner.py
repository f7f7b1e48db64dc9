"""Starting kernels by forking, on Linux.

A new Python process spends a second or two on imports. A fork of a process that has done them
starts at once, and shares their memory with the other kernels.
"""

import asyncio
import multiprocessing
import multiprocessing.forkserver
import os
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from jupyter_client.connect import KernelConnectionInfo
from jupyter_client.provisioning.local_provisioner import LocalProvisioner

from coneviz.server.kernel_main import run_kernel
from coneviz.server.kernels import VisitorsKernelManager


def warm_up() -> None:
    """Begin the imports in the background, before the first visitor comes."""
    multiprocessing.set_forkserver_preload(["coneviz.server.preload"])
    multiprocessing.forkserver.ensure_running()


class ForkedProcess:
    """The part of ``subprocess.Popen`` that Jupyter uses, for a forked process."""

    stdin = stdout = stderr = None

    def __init__(self, process: BaseProcess) -> None:
        assert process.pid is not None
        self.pid = process.pid
        self._process = process

    def poll(self) -> int | None:
        return self._process.exitcode

    def wait(self) -> int | None:
        self._process.join()
        return self._process.exitcode

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)


class ForkingProvisioner(LocalProvisioner):
    """Jupyter's launcher of local kernels, with a fork in place of a new process."""

    process: Any

    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> KernelConnectionInfo:
        arguments = cmd[cmd.index("ipykernel_launcher") + 1 :]
        folder = str(kwargs.get("cwd") or Path.cwd())
        # Some of the names are Voila's own objects, for which the kernel would import all of it.
        environment = {str(name): str(value) for name, value in kwargs["env"].items()}
        context = multiprocessing.get_context("forkserver")
        process = context.Process(target=run_kernel, args=(arguments, folder, environment))
        # Only the first start waits, for the imports. The server goes on answering meanwhile.
        await asyncio.to_thread(process.start)
        self.process = ForkedProcess(process)
        return self.connection_info


class ForkingKernelManager(VisitorsKernelManager):
    """The manager of one forked kernel."""

    async def _async_pre_start_kernel(self, **kwargs: Any) -> tuple[list[str], dict[str, Any]]:
        self.provisioner = ForkingProvisioner(kernel_spec=self.kernel_spec, parent=self)
        return await super()._async_pre_start_kernel(**kwargs)
