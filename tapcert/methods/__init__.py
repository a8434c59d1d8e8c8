"""One module per `--method`, each with a `run(problem, options)` that returns an `Answer`."""
