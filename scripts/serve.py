"""Set everything up and open the course. Any options go to ``coneviz serve``."""

import sys

from environment import PYTHON, prepare, run

if __name__ == "__main__":
    prepare()
    sys.exit(run(PYTHON, "-m", "coneviz", "serve", *sys.argv[1:]))
