"""From what the steps gave to their statuses and files."""
