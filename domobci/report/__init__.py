"""The page of ``domobci compare``: one file that needs nothing else to be read."""
