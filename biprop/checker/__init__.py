"""Whether a published result is lawful, in plain Python and fractions. Nothing here may import the solver.

Read `count`, `transfers`, `winners`, `seats` and `figures`, in that order.
`reasons` only words their findings.
"""
