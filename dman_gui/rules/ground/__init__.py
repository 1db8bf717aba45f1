"""Routes, holding points and positions on an airport's layout."""
