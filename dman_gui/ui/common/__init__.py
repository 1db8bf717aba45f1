"""What the console and training share: widgets, actions, the clock, strips and dialogs."""
