"""The built-in examples, as the code that "Show code" prints for them."""

US_DATA = """
us = vt.load_dataset("us_quarterly")
data = pd.DataFrame({
    "gdp": 100 * np.log(us["gdp"]),
    "inflation": 400 * np.log(us["deflator"]).diff(),
    "ff": us["fedfunds"],
}).loc["1960Q1":"2006Q4"]
"""

US_MODEL = f"""{US_DATA.rstrip()}
model = vt.fit_var(data, lags=4, units={{"gdp": "100 × log", "inflation": "%", "ff": "%"}})
"""
