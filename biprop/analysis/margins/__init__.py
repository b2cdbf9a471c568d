"""How close it was: the fewest votes, list by list, that end a seat table's being the one and only result.

A change can come and go again as votes are added, so no bisection finds it. Each step of the law says instead
at which number of votes its own outcome next changes. Nothing changes between two such events, and an
allocation at each in turn tells whether the table has.
"""
