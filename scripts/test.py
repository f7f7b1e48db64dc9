"""Set everything up, a browser included, and run the tests. Other arguments go to pytest.

With --quick, install nothing, and leave out the tests that are slow or need a browser.
"""

import os
import shutil
import sys

from environment import PYTHON, ROOT, prepare, reuse, run

FIND_CHROMIUM = "from tests.browser.harness import find_chromium; exit(not find_chromium())"
QUICK = ["--ignore=tests/browser", "-m", "not slow and not install"]


def provide_chromium() -> None:
    """Use the machine's Chromium, or else Playwright's, or else the Debian package."""
    if run(PYTHON, "-c", FIND_CHROMIUM, folder=ROOT) == 0:
        return
    can_use_apt = shutil.which("apt-get") and os.geteuid() == 0
    libraries = ["--with-deps"] if can_use_apt else []
    if run(PYTHON, "-m", "playwright", "install", *libraries, "--only-shell", "chromium") == 0:
        return
    if can_use_apt and run("apt-get", "install", "--yes", "chromium") == 0:
        return
    sys.exit("The tests need Chromium. Install it, or set CONEVIZ_CHROMIUM to its path.")


if __name__ == "__main__":
    arguments = sys.argv[1:]
    if "--quick" in arguments:
        arguments = QUICK + [argument for argument in arguments if argument != "--quick"]
        reuse("dev")
    else:
        prepare("dev")
        provide_chromium()
    # The tests of one file share pages and servers, so they go to the same worker.
    workers = ["--numprocesses=2", "--dist=loadfile"]
    sys.exit(run(PYTHON, "-m", "pytest", *workers, *arguments, folder=ROOT))
