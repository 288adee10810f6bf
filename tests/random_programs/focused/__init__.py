"""Short programs about one subject, or a few, all of which are held to the model.

`subjects/` holds the rows and `generate.py` draws from them. The model is `values.py`,
`places.py` and `chains.py`, and `model.py` runs it.
"""
