"""Questions about a result: is it right, how close was it, and what if?"""
