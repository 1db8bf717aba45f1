"""The console, where a day is planned and worked."""
