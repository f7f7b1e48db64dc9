"""``python -m coneviz`` is the ``coneviz`` command."""

from coneviz.cli import main

if __name__ == "__main__":
    main()
