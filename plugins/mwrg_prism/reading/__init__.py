"""Reading the PRISM language: tokens, then syntax, then the engine's model."""
