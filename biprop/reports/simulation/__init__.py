"""A simulation as text, data and a page. Every one of them says that it is a model."""
