"""Texts and numbers, held to Python on seeded input."""
