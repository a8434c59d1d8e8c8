"""How does a solver run, so that its crash or hang does not end the fuzzer?"""
