"""Long programs that mix every type. Those of even seeds are held to `model.py`.

`kinds.py`, `expressions.py`, `statements.py` and `kernels.py` hold the rows, and `generate.py`
draws from them.
"""
