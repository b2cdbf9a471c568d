"""What a user wants done, once for the command, the page and Python. Nothing here prints or knows a flag."""
