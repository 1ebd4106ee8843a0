"""Exercises of chapter 20."""

import numpy as np

import varteach as vt
from varteach.core.basics.arrays import Array
from varteach.exercises import ChoiceExercise, Investigation, NumericExercise, function_exercise
from varteach.exercises.checker import draws

safe_difference = ChoiceExercise(
    "20.safe_difference",
    "d",
    wrong={
        "a": "The tests cannot tell a unit root from very slow mean reversion, or from breaks.",
        "b": "The difference of a stationary series is stationary too. It is not invertible.",
        "c": "The zero is in productivity's row. The lasting effect on hours is left free.",
    },
    hints=["If hours are stationary, what must the responses of their change add up to?"],
    worked=(
        "The change in a stationary series has a moving average with a root of one, which no VAR "
        "represents. Here the error falls on the sums of responses, which are what identify the "
        "shock. The panel shows how large it can be."
    ),
)

largest_share = NumericExercise(
    "20.largest_share",
    (3 + np.sqrt(5)) / 6,
    tolerance=0.01,
    per_cent=False,
    slips={
        "That is the second Cholesky shock's share. A mixture of the two does better.": 4 / 6,
        "That is the first Cholesky shock's share. A mixture of the two does better.": 2 / 6,
        "That is the eigenvalue. Divide it by the whole variance.": 3 + np.sqrt(5),
        "That is the smallest share. Take the larger eigenvalue.": (3 - np.sqrt(5)) / 6,
        "No one shock explains everything. Use horizon 0 as well as horizon 1.": 1,
    },
    hints=[
        "Form the three entries of W from the responses, as in (6).",
        "Its eigenvalues solve (W₁₁ − λ)(W₂₂ − λ) = W₁₂².",
    ],
    worked=(
        "W₁₁ = 2, W₁₂ = 2 and W₂₂ = 4. So λ² − 6λ + 4 = 0, whose larger root is 3 + √5 = 5.24. "
        "The whole variance is 6, and the share is 0.87."
    ),
)

one_step = ChoiceExercise(
    "20.one_step",
    "b",
    wrong={
        "a": "The long-run scheme uses the lag coefficients. With H = 1, W does not contain them.",
        "c": "That shock leaves the target unchanged on impact, so its share at step 1 is zero.",
        "d": "A share depends on q. At step 1, it runs from zero to one as q turns.",
    },
    hints=["Order the target first. What is the top row of chol(Σ), and so what is W?"],
    worked=(
        "With the target first, v₀ has only a first entry, so q = (1, 0, …, 0)′. The shock is the "
        "target's own innovation, and its share at step 1 is 100%."
    ),
)


@function_exercise(
    "20.largest_response",
    inputs=lambda rng: (draws.numbers(rng, 3), draws.covariance(rng, 3)),
    slips={
        "That is q. Multiply it by chol(Σ) to get the impact.": lambda row, sigma: (
            row @ np.linalg.cholesky(sigma) / np.sqrt(row @ sigma @ row)
        ),
        "The direction is right, but q must have length one.": lambda row, sigma: sigma @ row,
        "q must point along `row @ chol(Σ)`, and not along `row`.": lambda row, sigma: (
            np.linalg.cholesky(sigma) @ row / np.linalg.norm(row)
        ),
    },
    hints=[
        "With s = chol(Σ) q, the response is v′q, where v′ is `row @ chol(Σ)`.",
        "Among vectors of length one, v′q is largest for the q that points along v.",
    ],
    worked=(
        "q is v divided by its length. Every shock at right angles to it has no effect at that "
        "horizon. So if `row` is the top row of A(1)⁻¹, this is Galí's shock."
    ),
)
def largest_response(row: Array, sigma: Array) -> Array:
    root = np.linalg.cholesky(sigma)
    v = row @ root
    return root @ v / np.linalg.norm(v)


same_shape = NumericExercise(
    "20.same_shape",
    np.sqrt(0.8) * -0.3 + np.sqrt(0.2) * 1.2,
    tolerance=0.01,
    slips={
        "You have weighted by the shares. The weights are their square roots.": 0.8 * -0.3
        + 0.2 * 1.2,
        "That is technology's own impact. The shock that is found is a mixture.": -0.3,
        "Both shocks raise productivity, so both weights are positive.": (
            np.sqrt(0.8) * -0.3 - np.sqrt(0.2) * 1.2
        ),
        "The weights are in the right ratio, but q must have length one.": -0.3 + 1.2 / 2,
    },
    hints=[
        "Variances go with squared responses. What is k, if the shares are 80% and 20%?",
        "q is (1, k) scaled to length one. Apply those weights to the two impacts on hours.",
    ],
    worked=(
        "k² = 1/4, so q = (2, 1)/√5 = (0.89, 0.45). The impact is 0.89 × (−0.3) + 0.45 × 1.2 = "
        "0.27. A shock with a fifth of the variance has reversed the sign."
    ),
)


def _steps_to_reach(wanted: float) -> int:
    impact = np.array([[0.6, -0.4], [0.3, 0.8]])
    economy = vt.VARProcess([[0, 0.025], [0, 0.95]], impact @ impact.T)
    return next(
        steps
        for steps in range(1, 200)
        if vt.identify(economy, vt.MaxShare("y1", steps, cumulate=True)).impact[1, 0] >= wanted
    )


years_needed = NumericExercise(
    "20.years_needed",
    lambda: _steps_to_reach(0.2) / 4,
    tolerance=3,
    slips={
        "That is in quarters. Give it in years.": lambda: float(_steps_to_reach(0.2)),
        "That is where the sign comes right. Go on to two thirds of the truth.": lambda: (
            _steps_to_reach(0) / 4
        ),
    },
    hints=["Two thirds of the true impact is 0.2. The chart's axis is in quarters."],
    worked=(
        "The line reaches 0.2 at a little over 80 quarters. That is long after technology has come "
        "to dominate the variance, and over a quarter of the length of the US sample."
    ),
)

high_share = ChoiceExercise(
    "20.high_share",
    "a",
    wrong={
        "b": "The remainder belongs to the mixture at right angles, and not to any true shock.",
        "c": "Mixing is no sampling error. It is there when the VAR is known exactly.",
        "d": "The maximum is at least as large as any true shock's share, technology's included.",
    },
    hints=["What share does max-share report when two shocks' responses have the same shape?"],
    worked=(
        "Two equally important shocks with responses of the same shape give a share of 100%. So "
        "the reported share is only an upper bound on that of any one true shock."
    ),
)

two_variable_news = ChoiceExercise(
    "20.two_variable_news",
    "c",
    wrong={
        "a": "The long-run scheme's shock generally moves productivity on impact. This one cannot.",
        "b": "Count the shocks of unit variance that meet the zero, before you maximise over them.",
        "d": "The zero leaves one shock, and it can move productivity through the lags.",
    },
    hints=["With two variables, which vectors q of length one have a first entry of zero?"],
    worked=(
        "Only q = (0, 1)′ and its negative meet the zero, so there is nothing left to maximise. "
        "H can affect only the sign. The share plays a part from three variables on."
    ),
)

_boom = Investigation()

boom_data = _boom.step(
    "20.boom_data",
    """
    us, quarterly = vt.load_dataset("us_productivity"), vt.load_dataset("us_quarterly")
    series = {
        "productivity": us["productivity"],
        "consumption": quarterly["consumption"] / us["population"],
        "hours": us["hours"] / us["population"],
    }
    three = 100 * np.log(pd.DataFrame(series)).loc["1960Q1":"2019Q4"]
    """,
    slips={
        "Divide consumption and hours by the population before you take logs.": """
        us, quarterly = vt.load_dataset("us_productivity"), vt.load_dataset("us_quarterly")
        three = vt.join(us["productivity"], quarterly["consumption"], us["hours"])
        three = 100 * np.log(three).loc["1960Q1":"2019Q4"]
        """
    },
    hints=["`population` is in `us_productivity`. Productivity is already a ratio."],
    worked="Max-share needs no long-run matrix, so the VAR can be in levels.",
)
boom_svar = _boom.step(
    "20.boom_svar",
    """
    news_scheme = vt.MaxShare("productivity", 40, objective="summed_shares", zero_impact=True)
    three_model = vt.fit_var(three, lags=4)
    news_svar = vt.identify(three_model, news_scheme)
    """,
    slips={
        "Productivity is in the VAR as a level, so do not cumulate it.": """
        summed = vt.MaxShare("productivity", 40, True, objective="summed_shares", zero_impact=True)
        news_svar = vt.identify(vt.fit_var(three, lags=4), summed)
        """,
        "That maximises the share at step 40 alone. Set the `objective`.": """
        last = vt.MaxShare("productivity", 40, zero_impact=True)
        news_svar = vt.identify(vt.fit_var(three, lags=4), last)
        """,
    },
    hints=["Section 6 has the scheme. Is the target a growth rate here?"],
    worked="This is the shock with no impact on productivity that best explains its future.",
)
boom_figure = _boom.figure(
    "20.boom_figure",
    """
    corrected = vt.Bootstrap(draws=1000, seed=0, bias_corrected=True)
    news_irf = news_svar.irf(40, bands=corrected)
    news_figure = news_irf.plot(title="News about productivity, 1960 to 2019")
    """,
    hints=["Give `.irf` a `vt.Bootstrap` with `bias_corrected=True`, and call `.plot()`."],
    worked="Consumption rises at once and hours fall, but look at the width of the bands.",
)
boom_impact = _boom.number(
    "20.boom_impact",
    'hours_impact = news_irf.path("hours", news_svar.shock_names[0])[0]',
    tolerance=0.04,
    slips={"That is consumption's impact.": "news_svar.impact[1, 0]"},
    hints=["Read the line for hours at horizon 0, or look at `.impact`."],
    worked="In the estimate, good news sends consumption and hours in opposite directions.",
)
boom_share = _boom.number(
    "20.boom_share",
    """
    hours_shares = news_svar.fevd(8, bands=corrected)
    upper_share = hours_shares.upper[-1, 2, 0]
    """,
    tolerance=0.1,
    per_cent=False,
    slips={
        "That is the estimate. The band's limits are in `.lower` and `.upper`.": (
            "news_svar.fevd(8).values[-1, 2, 0]"
        )
    },
    hints=["`.fevd` takes `bands=`. Its `.upper` runs step, variable, shock, from step 1."],
    worked="The estimate is tiny, but the data do not rule out a large share.",
)
boom_free = _boom.number(
    "20.boom_free",
    """
    free_svar = vt.identify(three_model, vt.MaxShare("productivity", 40))
    free_impact = free_svar.impact[0, 0]
    """,
    tolerance=0.03,
    slips={
        "Use the default objective, which is the share at step 40 alone.": """
        summed = vt.MaxShare("productivity", 40, objective="summed_shares")
        free_impact = vt.identify(three_model, summed).impact[0, 0]
        """
    },
    hints=["Leave out both `zero_impact` and `objective`."],
    worked="The shock that best explains productivity in ten years also moves it today.",
)
boom_wider = _boom.number(
    "20.boom_wider",
    """
    five = vt.join(three, vt.growth(quarterly["deflator"]), quarterly["fedfunds"])
    five_svar = vt.identify(vt.fit_var(five.loc["1960Q1":"2019Q4"], lags=4), news_scheme)
    agreement = five_svar.shocks().iloc[:, 0].corr(news_svar.shocks().iloc[:, 0])
    """,
    tolerance=0.03,
    hints=["Take the growth of the deflator before you cut the sample. `.shocks()` is a table."],
    worked="The two VARs agree only in part about when the news arrived.",
)
