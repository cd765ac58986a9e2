"""Games, questions, results and proofs: data, which reads no file and finds no plugin."""
