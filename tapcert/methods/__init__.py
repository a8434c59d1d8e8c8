"""What does each `--method` do? Its module has a `run(problem, options)` that answers."""
