"""Files of equations. Each stage streams, a block of rows at a time:

`decoding` (or `arrays`, for .npy) gives UTF-8 lines; `layout` finds the format and the columns; `tables` or
`json_lines` makes rows, through `cells`; `solving` solves them; `formats` writes them; `output` holds the target.
"""
