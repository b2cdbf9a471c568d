"""The TOML files: election.toml, rules and lots."""
