"""How close it was: the fewest votes, list by list, that end a seat table's being the one and only result.

A change can come and go again as votes are added, so no bisection finds it. Each step of the law says instead
at which number of votes its own outcome next changes. Nothing changes between two such events. At each in
turn a forecast, from work that all lists share, tells what follows; where it cannot, an allocation does.
"""
