"""Whether a published result is lawful, in plain Python and fractions. Nothing here may import the solver.

Read `count`, `transfers`, `seats` and `figures`, in that order. `reasons` only words their findings.
"""
