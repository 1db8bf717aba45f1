"""`python -m dman_gui`, which is the same as `dman`."""

from dman_gui.cli import main

if __name__ == "__main__":
    main()
