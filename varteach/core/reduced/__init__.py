"""The reduced form: processes, estimation, tests and forecasts."""
