"""The functions behind all three doors: the command line, pipelines and Python."""
