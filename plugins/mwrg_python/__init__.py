"""Games from a program's own arrays, graphs and functions, and the controller that it runs."""
