"""The `dman` command."""
