"""Uro inside other programs: the library, exported functions and the Python binding."""
