"""The public Python functions: lists, arrays and DataFrames in, labelled results out."""
