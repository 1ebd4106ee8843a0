"""Exercises of chapter 19."""

import numpy as np

from varteach.exercises import ChoiceExercise, Investigation, NumericExercise, function_exercise

new_persistence = NumericExercise(
    "19.new_persistence",
    np.sqrt(1 - 4 * (1 - 0.95**2)),
    tolerance=0.006,
    slips={
        "That halves the variance. Halving the standard deviation divides the variance by four.": (
            np.sqrt(1 - 2 * (1 - 0.95**2))
        ),
        "That is ρ². Take its square root.": 1 - 4 * (1 - 0.95**2),
        "That halves ρ, but the standard deviation is not proportional to ρ.": 0.475,
    },
    hints=["By what factor must the denominator of equation (1) grow?"],
    worked=(
        "1 − ρ² must grow fourfold, from 0.0975 to 0.39, so ρ = √0.61 = 0.78. Near a unit root, "
        "a modest change in a coefficient makes a large change in volatility."
    ),
)

firmer_bank = NumericExercise(
    "19.firmer_bank",
    1.4 / 2.2,
    tolerance=0.006,
    slips={
        "That is the ratio of the variances. Take its square root.": (1.4 / 2.2) ** 2,
        "That is the old one over the new one.": 2.2 / 1.4,
        "That is the new standard deviation itself. Divide it by the old one.": 1.64**0.5 / 2.2,
        "The shocks are the same, but ψ is in the denominator of equation (4).": 1.0,
    },
    hints=["In the first part of equation (4), only the denominator changes. Mind the sign of δ."],
    worked=(
        "1 − δψ goes from 1.4 to 2.2, so the fraction is 1.4/2.2 = 0.64. A change of policy alone "
        "has made the innovations in growth smaller, and would be counted as good luck."
    ),
)

bank_reaction = NumericExercise(
    "19.bank_reaction",
    2 / 8,
    slips={
        "That divides by the change in the rate's variance, as equation (5) does. Here the "
        "changes are due to the growth shock, and the ratio that you need is the other one.": 4.0,
        "That is the OLS slope in regime 2. Use the changes between the regimes.": 2 / 13,
        "That is the OLS slope in regime 1. Use the changes between the regimes.": 0.0,
    },
    hints=[
        "Σ₂ − Σ₁ is due to the growth shock alone.",
        "By equation (4), that shock moves the rate ψ times as much as it moves growth.",
    ],
    worked=(
        "The change in the covariance over the change in growth's variance is 2/8 = 0.25. A shock "
        "to one equation traces out the other. In regime 1 the innovations were uncorrelated, "
        "although each variable moves the other."
    ),
)


def _row_shares(parts: np.ndarray) -> np.ndarray:
    return parts / parts.sum(axis=1, keepdims=True)


@function_exercise(
    "19.shares_after",
    inputs=lambda rng: (rng.normal(size=(3, 3)), np.sort(rng.uniform(0.1, 4, 3))[::-1]),
    slips={
        "Those are the shares in regime 1. Use the relative variances.": (
            lambda S, relative: _row_shares(S**2)
        ),
        "The λ are variances already, so do not square them.": (
            lambda S, relative: _row_shares((S * relative) ** 2)
        ),
        "Those are the parts of each variance. Divide each row by its total.": (
            lambda S, relative: S**2 * relative
        ),
        "Each row, one for each innovation, should add up to one. Your columns do.": (
            lambda S, relative: _row_shares((S**2 * relative).T).T
        ),
    },
    hints=["Look at the terms of Var u₁ in regime 2, in equation (6)."],
    worked="Shock j adds λ_j s_ij² to the variance of innovation i. Divide by the sum over j.",
)
def shares_after(S: np.ndarray, relative: np.ndarray) -> np.ndarray:
    parts = S**2 * relative
    return parts / parts.sum(axis=1, keepdims=True)


partly_identified = ChoiceExercise(
    "19.partly_identified",
    "c",
    wrong={
        "a": "Any rotation of the last two shocks leaves them uncorrelated in both regimes.",
        "b": "All must differ to identify all of S. But look at each eigenvalue of W in turn.",
        "d": "One is not a special value. What matters is whether a shock's λ is shared.",
    },
    hints=["Which eigenvalues of W have an eigenvector that is unique, apart from its sign?"],
    worked=(
        "The eigenvalue 4 is not repeated, so its eigenvector is unique. If that is the shock "
        "that you want, the others need not be told apart."
    ),
)

sign_is_safe = NumericExercise(
    "19.sign_is_safe",
    0.63,
    tolerance=0.055,
    slips={"That follows the median. Follow the top of the shaded range.": 1.0},
    hints=["Find where the upper edge of the shaded range crosses the grey line at zero."],
    worked=(
        "The upper edge crosses zero a little above 0.6. With 100 dates in each regime, one "
        "variance must fall by more than a third against the other for the sign to be safe."
    ),
)

naming = ChoiceExercise(
    "19.naming",
    "a",
    wrong={
        "b": "Demand can become more volatile too. The numbering is only a convention.",
        "c": "Distinct relative variances give the columns without a zero. They give no names.",
        "d": "The method makes them uncorrelated in both regimes, whatever they are.",
    },
    hints=["Would the fit be any different if the paper had called that shock demand?"],
    worked=(
        "Swapping the names changes nothing in the likelihood. Signs that agree with theory, or a "
        "known run of bad harvests in regime 2, would be evidence, and both are economics."
    ),
)

empty_pass = ChoiceExercise(
    "19.empty_pass",
    "d",
    wrong={
        "a": "Reversing the regimes turns each λ into 1/λ, and leaves the test as it was.",
        "b": "With two variables an ordering has one zero, and that is enough to be tested.",
        "c": "That shows that Σ changed. The test needs the λ to differ from each other.",
    },
    hints=["What does the panel's curve look like when the two relative variances are equal?"],
    worked=(
        "Σ₂ is almost a multiple of Σ₁, so every rotation fits both regimes, hers among them. "
        "A test with no power gives no support."
    ),
)

dummies_needed = NumericExercise(
    "19.dummies_needed",
    6 + 12,
    slips={
        "That removes the rows that explain those months. They also appear as lags.": 6,
        "That counts the later rows only. Add the abnormal months themselves.": 12,
        "One dummy removes a whole row, however many abnormal values it holds.": 6 * 13,
    },
    hints=["Which is the last month that has August 2020 among its 12 lags?"],
    worked="March 2020 to August 2021 is 18 months: the 6 themselves, and 12 more.",
)

_T_RATIO = """
    e, split = {svar}.shocks().to_numpy(), {svar}.regime_nobs[0]
    variance = sum(
        ((x**4).mean(axis=0) / (x**2).mean(axis=0) ** 2 - 1) / len(x)
        for x in (e[:split], e[split:])
    )
    logs = np.log({svar}.relative_variances)
    {name} = (logs[0] - logs[1]) / np.sqrt(variance.sum())
    """
_NORMAL_T_RATIO = """
    logs = np.log({svar}.relative_variances)
    (logs[0] - logs[1]) / np.sqrt(2 * sum(2 / count for count in {svar}.regime_nobs))
    """
_NORMAL = "That takes the kurtosis to be 3. Use each shock's own, in each regime."
_VOLCKER = """
    volcker = vt.identify(rates_model, vt.Heteroskedasticity("1979-10"))"""

bonds = Investigation()

rates_svar = bonds.step(
    "19.rates_svar",
    """
    rates = vt.load_dataset("us_monthly").loc["1965-01":"2006-12", ["fedfunds", "gs1"]]
    rates_model = vt.fit_var(rates, lags=12, units=["%", "%"])
    rates_svar = vt.identify(rates_model, vt.Heteroskedasticity("1984-01"))
    """,
    fixed=["order"],
    slips={
        "That is the two-step estimate. Leave `method` out, for maximum likelihood.": """
        rates = vt.load_dataset("us_monthly").loc["1965-01":"2006-12", ["fedfunds", "gs1"]]
        vt.identify(vt.fit_var(rates, lags=12), vt.Heteroskedasticity("1984-01", "two_step"))
        """,
        "The date is the first month of regime 2, and not the last of regime 1.": """
        rates = vt.load_dataset("us_monthly").loc["1965-01":"2006-12", ["fedfunds", "gs1"]]
        vt.identify(vt.fit_var(rates, lags=12), vt.Heteroskedasticity("1983-12"))
        """,
    },
    hints=["`vt.Heteroskedasticity` takes the first date of regime 2."],
    worked="One entry of the impact matrix is close to zero, although none was imposed.",
)
rates_t = bonds.number(
    "19.rates_t",
    _T_RATIO.format(svar="rates_svar", name="rates_t"),
    tolerance=0.1,
    slips={_NORMAL: _NORMAL_T_RATIO.format(svar="rates_svar")},
    hints=["Split `.shocks()` at the break, and follow section 4."],
    worked="It passes 2.45, but it is less than half of what normal shocks would give.",
)
yield_first = bonds.number(
    "19.yield_first",
    'yield_first = rates_svar.test_ordering(["gs1", "fedfunds"]).statistic',
    tolerance=0.1,
    slips={"That has the funds rate first.": "rates_svar.test_ordering().statistic"},
    hints=["`.test_ordering` takes a list of names, and its result has a `.statistic`."],
    worked="The 5% value of χ²(1) is 3.84.",
)
rates_figure = bonds.figure(
    "19.rates_figure",
    """
    bands = vt.Bootstrap(draws=1000, seed=0, method="block")
    rates_responses = rates_svar.irf(24, bands=bands, level=0.9, unit=True)
    rates_figure = rates_responses.plot(title="Unit shocks, with 90% block bands")
    """,
    hints=['Give `.irf` both `unit=True` and `bands=vt.Bootstrap(1000, seed=0, method="block")`.'],
    worked="At horizon 0, look at each shock's effect on the variable that is not its own.",
)
a_year_on = bonds.number(
    "19.a_year_on",
    'a_year_on = rates_responses.path("fedfunds", "1st").loc[12]',
    tolerance=0.15,
    slips={
        "That is the other shock.": 'rates_responses.path("fedfunds", "2nd").loc[12]',
    },
    hints=["Find the chart in which the funds rate starts near zero."],
    worked="The yield moves first, and the funds rate follows over the next months.",
)
volcker_t = bonds.number(
    "19.volcker_t",
    _VOLCKER + _T_RATIO.format(svar="volcker", name="volcker_t"),
    tolerance=0.1,
    slips={_NORMAL: _VOLCKER + _NORMAL_T_RATIO.format(svar="volcker")},
    hints=["Identify the same model again, and split the new shocks at the new date."],
    worked="It is far below 2.45, so the tests of the orderings mean little at this date.",
)
