"""From a step to what it gave, in a worker that opens no file."""
