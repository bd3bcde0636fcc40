def offers(trial, region):
    yield from ()
