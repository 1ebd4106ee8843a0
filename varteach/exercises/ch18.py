"""Exercises of chapter 18."""

import numpy as np
from scipy.special import ndtr

from varteach.exercises import ChoiceExercise, Investigation, NumericExercise, function_exercise

bad_control = NumericExercise(
    "18.bad_control",
    0.3,
    slips={
        "That is the response. Is it still the coefficient when x(t) is held fixed?": 0.66,
        "That is the part of the response that passes through x(t), which she has lost.": 0.36,
        "That is the coefficient on x(t).": 0.6,
    },
    hints=["One of equations (2) to (4) already has both g(t) and x(t) on its right side."],
    worked=(
        "Her regression is equation (2), with zeros on the lags, so she finds 0.3. Holding today's "
        "output fixed shuts off the part of the effect, 0.6 × 0.6, that passes through it."
    ),
)


def _slope(y: np.ndarray, h: int, p: int, constant: bool = True, same_date: int = 1) -> float:
    t = np.arange(p, len(y) - h)
    lagged = [y[t - lag] for lag in range(1, p + 1)]
    Z = np.column_stack([y[t, :same_date], *lagged, np.ones((len(t), int(constant)))])
    return np.linalg.lstsq(Z, y[t + h, 1], rcond=None)[0][0]


@function_exercise(
    "18.projection",
    inputs=lambda rng: (
        2 + rng.standard_normal((40, 2)).cumsum(axis=0),
        int(rng.integers(0, 5)),
        int(rng.integers(1, 4)),
    ),
    slips={
        "The regression needs a constant.": lambda y, h, p: _slope(y, h, p, constant=False),
        "The lags are missing from the controls.": lambda y, h, p: _slope(y, h, 0),
        "Use p lags, and not always one.": lambda y, h, p: _slope(y, h, 1),
        "Today's output is not a control.": lambda y, h, p: _slope(y, h, p, same_date=2),
    },
    hints=[
        "The dates are `t = np.arange(p, len(y) - h)`.",
        "The outcome is `y[t + h, 1]`, and lag j of both variables is `y[t - j]`.",
    ],
    worked="The lags use up the first p dates, and the horizon the last h.",
)
def projection(y: np.ndarray, h: int, p: int) -> float:
    t = np.arange(p, len(y) - h)
    lagged = [y[t - lag] for lag in range(1, p + 1)]
    Z = np.column_stack([y[t, 0], *lagged, np.ones(len(t))])
    return np.linalg.lstsq(Z, y[t + h, 1], rcond=None)[0][0]


no_model = ChoiceExercise(
    "18.no_model",
    "c",
    wrong={
        "a": (
            "More lags bring it closer to a Cholesky VAR. And the errors of a projection are not "
            "white noise, however many lags it has."
        ),
        "b": "The estimates may differ there, but the shock is the same at every horizon.",
        "d": "That would need today's output among the controls, which orders the rate last.",
    },
    hints=["No variable of date t is a control. Which place in an ordering is that?"],
    worked=(
        "Its shock is the rate's whole innovation, so the rate is ordered first. Any reaction of "
        "the central bank to this period's output is counted as policy."
    ),
)

which_errors = ChoiceExercise(
    "18.which_errors",
    "a",
    wrong={
        "b": "The lag of spending leaves r(t) equal to the shock, so equation (12) applies.",
        "c": "Three of the lags are needless, but r(t) is still the shock.",
        "d": "Her r(t) is the shock, and the lags take every earlier shock out of the error.",
    },
    hints=["For each of them, what is r(t)? Is it autocorrelated?"],
    worked=(
        "With no controls r(t) is spending itself, which is persistent, so the scores are "
        "autocorrelated. She has a worse problem too: g(t) holds past shocks, which have effects "
        "of their own, so her slope is not the response."
    ),
)


def _covers(bias_in_spreads: float) -> float:
    return float(ndtr(1.645 - bias_in_spreads) - ndtr(-1.645 - bias_in_spreads))


tied_coverage = NumericExercise(
    "18.tied_coverage",
    _covers(0.12 / 0.05),
    tolerance=0.01,
    per_cent=False,
    slips={
        "Bias and spread add in squares, so the bias is not 0.13 − 0.05.": _covers(0.08 / 0.05),
        "Measure the bias in the VAR's own spread, not the projection's.": _covers(0.12 / 0.13),
        "That is the bias. Now find how often the band reaches the truth.": 0.12,
        "That is how often the band misses the truth.": 1 - _covers(0.12 / 0.05),
        "That is what the band promises. It is centred on a biased estimate.": 0.9,
    },
    hints=[
        "Find the bias from equation (14). How many of the VAR's standard errors is it?",
        "The t ratio is normal with that mean and variance one. It must lie within ±1.645.",
    ],
    worked=(
        "The bias is 0.12, or 2.4 standard errors. A standard normal lies between −4.045 and "
        "−0.755 with probability 0.225. The estimates are equally good, but the bands are not."
    ),
)

stale_instrument = NumericExercise(
    "18.stale_instrument",
    2 / (1 + 2 * 0.25),
    tolerance=0.04,
    slips={
        "That is the true response. But y(t) holds last period's shock, and so does w(t).": 2.0,
        "Last period's shock enters y(t) with a coefficient of 2.": 2 / 1.25,
        "That is the denominator of equation (17).": 1.5,
        "That is the OLS slope on w(t). Divide by its covariance with y(t) instead.": 2 / 1.0625,
    },
    hints=["Write out y(t + 1) and y(t), and take the covariance of each with w(t)."],
    worked=(
        "The covariances are 2 and 1 + 2 × 0.25, so the ratio is 4/3, against a true 2. The "
        "instrument holds only policy shocks, but lead-lag exogeneity fails."
    ),
)

second_dip = ChoiceExercise(
    "18.second_dip",
    "b",
    wrong={
        "a": "Less bias comes with more variance. Could the swing be sampling error?",
        "c": "A smaller variance is not enough: this far beyond its lags it may be biased.",
        "d": (
            "Neighbouring regressions share almost all their data, so their mistakes move "
            "together too. Our first figure had swings where the truth was smooth."
        ),
    },
    hints=[
        "Look again at the chapter's first figure, where you know the truth.",
        "Her claim compares two horizons. What did chapter 11 say about comparing responses?",
    ],
    worked=(
        "She must test the difference between two horizons. Their mistakes move together, so its "
        "standard error cannot be read from the band: it comes from the scores of both "
        "regressions. The second fall, from month 37 to month 45, is 1.0 with a standard error of "
        "0.9. That is weak evidence, even before we allow for choosing the months by eye."
    ),
)

first_year = NumericExercise(
    "18.first_year",
    0.53,
    tolerance=0.08,
    slips={
        "That is the ratio at horizon 3 alone. Add up horizons 0 to 3 in each chart.": 0.36,
        "That is the multiplier on impact. Add up horizons 0 to 3 in each chart.": 0.73,
        "That is the sum for output. Divide it by the sum for spending.": 2.97,
    },
    hints=["Read four heights from each chart. The two charts have different scales."],
    worked="Output gives about 0.7 + 0.7 + 0.9 + 0.7, and spending about 1 + 1.3 + 1.6 + 1.7.",
)

timing = ChoiceExercise(
    "18.timing",
    "d",
    wrong={
        "a": "Benefits are transfers, and our spending is purchases, which leave them out.",
        "b": (
            "That is a reaction to the past, which the lags control for. It makes later spending "
            "endogenous, which is why the sum needs an instrument."
        ),
        "c": "That makes the instrument more relevant, and the denominator counts those rises.",
    },
    hints=["Which of them puts this quarter's other shocks into the surprise in purchases?"],
    worked=(
        "Purchases would then fall because output fell, within the quarter. The regression would "
        "read that as an effect of spending, and overstate the multiplier."
    ),
)

below_one = Investigation()

_FISCAL = """
    accounts = vt.load_dataset("us_fiscal").loc["1949":"2019"]
    output = 100 * accounts["gdp"] / accounts["potential"]
    per_dollar = output / accounts["nominal_gdp"]
    fiscal = pd.DataFrame({"spending": accounts["nominal_spending"] * per_dollar, "output": output})
"""

after_korea = below_one.step(
    "18.after_korea",
    _FISCAL
    + '    after_korea = vt.cumulative_multipliers(fiscal.loc["1955":], "output", "spending")',
    slips={
        "That is the whole sample. Cut the table before estimating.": _FISCAL
        + '    vt.cumulative_multipliers(fiscal, "output", "spending")',
        "Start the table itself in 1955Q1, so that 1955 supplies the first lags.": _FISCAL
        + '    vt.cumulative_multipliers(fiscal.loc["1954":], "output", "spending")',
    },
    hints=['Pass `fiscal.loc["1955":]`, and then name the outcome and the policy variable.'],
    worked="With no `shock=`, today's spending is the instrument.",
)
korea_figure = below_one.figure(
    "18.korea_figure",
    'korea_figure = after_korea.plot(title="The cumulative multiplier, 1955 to 2019")',
    hints=["The result of step 1 has a `.plot`."],
    worked="Compare the width of the band with the chapter's, and see whether it includes one.",
)
korea_upper = below_one.number(
    "18.korea_upper",
    "korea_upper = after_korea.upper[7, 0, 0]",
    tolerance=0.1,
    slips={"That is the estimate. Read the top of its band.": "after_korea.values[7, 0, 0]"},
    hints=["Read the top of the shaded band at 7 quarters."],
    worked="The band now includes one.",
)
after_armistice = below_one.number(
    "18.after_armistice",
    """
    from_1953 = vt.cumulative_multipliers(fiscal.loc["1953":], "output", "spending")
    after_armistice = from_1953.values[7, 0, 0]
    """,
    tolerance=0.01,
    slips={
        "Start the table itself in 1953Q1, so that 1953 supplies the first lags.": """
        vt.cumulative_multipliers(fiscal.loc["1954":], "output", "spending").values[7, 0, 0]
        """,
        "That is the whole sample. Cut the table before estimating.": """
        vt.cumulative_multipliers(fiscal, "output", "spending").values[7, 0, 0]
        """,
    },
    hints=["`.values`, `.lower` and `.upper` run [horizon, variable, shock]."],
    worked="Without the build-up the band is much wider, but the estimate has hardly moved.",
)
without_1954 = below_one.number(
    "18.without_1954",
    """
    sums = fiscal.rolling(8).sum().shift(-7).iloc[4:-7]
    kept = sums[sums.index.year != 1954]
    past = pd.concat([fiscal.shift(lag) for lag in range(1, 5)], axis=1).assign(constant=1)
    g, Z = fiscal["spending"].loc[kept.index], past.loc[kept.index]
    r = g - Z @ np.linalg.lstsq(Z, g, rcond=None)[0]
    without_1954 = (r @ kept["output"]) / (r @ kept["spending"])
    """,
    tolerance=0.01,
    slips={
        "That is the whole sample. Drop the rows of 1954 before you clear spending.": """
        vt.cumulative_multipliers(fiscal, "output", "spending").values[7, 0, 0]
        """,
        "Clear spending again, so that it is unrelated to the controls on the dates kept.": """
        sums = fiscal.rolling(8).sum().shift(-7).iloc[4:-7]
        past = pd.concat([fiscal.shift(lag) for lag in range(1, 5)], axis=1).assign(constant=1)
        g, Z = fiscal["spending"].loc[sums.index], past.loc[sums.index]
        r = (g - Z @ np.linalg.lstsq(Z, g, rcond=None)[0]) * (sums.index.year != 1954)
        (r @ sums["output"]) / (r @ sums["spending"])
        """,
        "That leaves out the war as well. Keep every date but the four of 1954.": (
            "after_korea.values[7, 0, 0]"
        ),
    },
    hints=[
        "The rows to keep are `sums[sums.index.year != 1954]`.",
        "Repeat the lines that made `surprise` and `two_years`, with those rows for `sums`.",
    ],
    worked="With the war in the sample, 1954 matters little. Compare that with step 4.",
)
with_civil = below_one.step(
    "18.with_civil",
    """
    civil = (accounts["nominal_spending"] - accounts["nominal_defence"]) * per_dollar
    with_civil = vt.join(civil.rename("civil"), fiscal)
    """,
    slips={
        "That is defence spending. Subtract it from the total.": """
        vt.join((accounts["nominal_defence"] * per_dollar).rename("civil"), fiscal)
        """,
        "Potential GDP is in constant dollars, and spending is not. Use `per_dollar`.": """
        civil = accounts["nominal_spending"] - accounts["nominal_defence"]
        vt.join((100 * civil / accounts["potential"]).rename("civil"), fiscal)
        """,
    },
    hints=["Subtract in current dollars, and multiply by the chapter's `per_dollar`."],
    worked="All three columns are now in the same unit.",
)
first_weak = below_one.number(
    "18.first_weak",
    """
    by_civil = vt.cumulative_multipliers(with_civil, "output", "spending", shock="civil")
    first_weak = int(np.argmax(by_civil.first_stage_f < 10))
    """,
    tolerance=0,
    hints=["`.first_stage_f` has an entry for each horizon, from 0."],
    worked="An instrument can be strong on impact, and say nothing about a longer sum.",
)
civil_multiplier = below_one.number(
    "18.civil_multiplier",
    """
    peacetime = vt.cumulative_multipliers(
        with_civil.loc["1955":], "output", "spending", shock="civil"
    )
    civil_multiplier = peacetime.values[7, 0, 0]
    """,
    tolerance=0.02,
    slips={
        "That is step 1's multiplier. Use the table with three columns, and its instrument.": (
            "after_korea.values[7, 0, 0]"
        ),
        "That is the whole sample, where the instrument is weak.": "by_civil.values[7, 0, 0]",
        'That uses total spending as the instrument. Pass `shock="civil"`.': """
        vt.cumulative_multipliers(with_civil.loc["1955":], "output", "spending").values[7, 0, 0]
        """,
        'Keep total spending as the policy variable, and pass `shock="civil"`.': """
        vt.cumulative_multipliers(with_civil.loc["1955":], "output", "civil").values[7, 0, 0]
        """,
    },
    hints=["`.values`, `.lower` and `.upper` run [horizon, variable, shock]."],
    worked="The estimate is above one, but look at the width of its band.",
)
