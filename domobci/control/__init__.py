"""The loop that turns a resident's attention into commands."""
