"""Races Gantline against CP-SAT and CP Optimizer on benchmark files, and checks every answer."""


class RaceError(Exception):
    """A fault in the command line or in a file, told without a traceback."""
