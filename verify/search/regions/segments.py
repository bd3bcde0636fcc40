def offers(trial):
    yield from ()
