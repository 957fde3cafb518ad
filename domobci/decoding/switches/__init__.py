"""Brain switches that need no flashes: closed eyes, and an imagined left or right hand."""
