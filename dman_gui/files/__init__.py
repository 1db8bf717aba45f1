"""Readers and writers. Encodings, time zones and pandas stay in here."""
