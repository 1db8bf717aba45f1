"""Which column holds which field, and what is asked when a list leaves that open."""
