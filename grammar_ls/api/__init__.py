"""The Python interface: a thin shell, like the command line."""
