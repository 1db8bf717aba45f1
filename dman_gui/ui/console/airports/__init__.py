"""The airport editor, the import of CDM plugin files, and taxi calibration."""
