"""Time-series tools around the VAR: ARMA, Markov chains, unit roots, cointegration, filters."""
