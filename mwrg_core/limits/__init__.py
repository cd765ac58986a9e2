"""Time and memory limits, and the child processes in which work can be killed."""
