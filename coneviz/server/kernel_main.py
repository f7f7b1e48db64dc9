"""The life of a kernel that was forked from a process with the libraries already imported."""

import multiprocessing
import os
import threading


def run_kernel(arguments: list[str], folder: str, environment: dict[str, str]) -> None:
    """Become an IPython kernel, as ``python -m ipykernel_launcher`` does."""
    import ipywidgets
    from ipykernel.kernelapp import IPKernelApp

    from coneviz.server.quiet import keep_widgets_quiet

    os.setsid()  # Ctrl-C in the terminal is for the server, which then stops its kernels.
    os.chdir(folder)
    os.environ.update(environment)
    threading.Thread(target=_exit_with_server, daemon=True).start()
    kernel = IPKernelApp.instance(parent_handle=os.getppid())
    kernel.initialize(arguments)
    # ipywidgets does this on import if a kernel exists, but here it was imported first.
    ipywidgets.register_comm_target()
    keep_widgets_quiet(kernel.shell)
    kernel.start()


def _exit_with_server() -> None:
    """Leave no kernel behind, even when the server is killed outright."""
    server = multiprocessing.parent_process()
    if server is not None:
        server.join()
        os._exit(1)
