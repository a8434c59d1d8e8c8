"""Linear programs: searched in floats by HiGHS, decided in fractions."""
