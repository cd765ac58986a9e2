"""The values that users hold: games, questions, results and strategies."""
