"""Zero patterns, iterative proportional fitting (IPF) and its relatives."""
