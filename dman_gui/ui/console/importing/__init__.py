"""Opening flight lists: by dialog, drop or paste, with questions only where a list raises them."""
