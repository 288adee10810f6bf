"""Queries and commands on files, each in a temporary directory."""
