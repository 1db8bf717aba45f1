"""The console's map: its place beside the timeline, its preview, and closing taxiways on it."""
