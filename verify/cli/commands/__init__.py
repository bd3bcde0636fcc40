"""One module a command, each with `configure(parser)` and `run(options)`, listed in `verify.cli.main`."""
