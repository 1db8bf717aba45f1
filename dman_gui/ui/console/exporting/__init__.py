"""Handing out the plan: as a list, to the clipboard, or as a picture."""
