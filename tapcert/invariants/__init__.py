"""One named check per statement of the paper, shared by pytest and the fuzzer."""
