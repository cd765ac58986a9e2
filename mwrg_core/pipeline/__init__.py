"""Pipelines: a file is read into a plan, whose steps are performed by workers and then judged."""
