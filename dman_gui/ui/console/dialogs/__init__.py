"""The console's small dialogs."""
