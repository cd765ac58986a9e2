"""Games that are explored on demand. A library for whatever can list a state's moves."""
