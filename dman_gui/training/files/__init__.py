"""The training formats: exercises, recordings, the history and the printed debrief."""
