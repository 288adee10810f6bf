"""Seeded random well-typed programs, to show that the compiler gives the results of a model.

    cd tests && python3 -m random_programs ../build/uro 0 500 [--jobs 2] [--reduce]

There are two families: `broad/` mixes every type in long programs, and `focused/` writes short ones
about a subject or two. Both are tables of the rows that `table.py` describes, which `drawing.py`
fills in, in Uro and in Python. `generate.py` gives each seed its family, `judge.py` runs a program
at -O0 and -O2 and holds it to the model, and `reduce.py` shrinks one that fails.
"""
