"""The local web page. It turns requests into library calls, and calculates nothing itself.

Every change makes a new, immutable draft under an unguessable key, and the browser is sent on to that key's
address. So a page or a form always tells which state of its election it comes from.
"""
