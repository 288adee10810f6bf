"""Seeded random well-typed programs, to show that the optimiser never changes a result.

    cd tests && python3 -m random_programs ../build/uro 0 500 [--reduce]

`table.py` describes the rows, `kinds.py`, `expressions.py`, `statements.py` and `kernels.py` hold
them, and `generate.py` draws from them. `judge.py` runs a program at -O0 and -O2, and holds every
other seed to `model.py` too. `reduce.py` shrinks a program that fails.
"""
