"""Road networks in the TNTP format."""
