"""Exercises of chapter 21, in both its sittings."""

import numpy as np

import varteach as vt
from varteach.exercises import ChoiceExercise, Investigation, NumericExercise, function_exercise

two_steps = NumericExercise(
    "21.two_steps",
    4 + 3 / 7 * 3.5,
    slips={
        "That is the estimate after y₁. Take one more step.": 4.0,
        "The gain changes at the second step, because the variance has changed.": 5.75,
        "Add the signal's variance before each update.": 3 + 3 / 7 * 2 + 0.3 * (4.5 - 6 / 7),
        "Add the signal's variance before the second update too.": 4 + 3.5 / 3,
    },
    hints=[
        "Predict first: the variance of 3 becomes 4.",
        "After the first update the estimate is 4, and its variance is 2.",
    ],
    worked=(
        "The first gain is 4/(4 + 4), which gives an estimate of 4 with variance 2. The second is "
        "3/(3 + 4), and the surprise is 3.5, which gives 4 + 1.5 = 5.5."
    ),
)

typing_error = ChoiceExercise(
    "21.typing_error",
    "c",
    wrong={
        "a": "Look at (6). The surprise is not in it, so the filter cannot grow suspicious.",
        "b": "Look for y in the formulae for W. It is not there.",
        "d": "The next prediction starts from the spoilt estimate, so the error fades gradually.",
    },
    hints=["Which of equations (3), (6) and (7) contain the data?"],
    worked=(
        "The gains and variances follow from the model alone. The estimate jumps by 0.39 × 50, and "
        "the filter is as confident as ever. So look at the surprises for outliers yourself."
    ),
)

implied_ratio = NumericExercise(
    "21.implied_ratio",
    0.2**2 / 0.8,
    tolerance=0.002,
    slips={
        "That is W over the noise's variance. The signal's variance is only k times W.": 0.25,
        "That is the gain itself. Use (8) to get from it to the ratio.": 0.2,
        "That is noise over signal. Turn it over.": 20.0,
        "That is k². Solve the second equation of (8) for W first.": 0.04,
    },
    hints=["Set the noise's variance to 1, and find W from the second equation of (8)."],
    worked=(
        "With a noise variance of 1, k = 0.2 needs W = 0.25, and then the signal's variance is "
        "kW = 0.05. In general s = k²/(1 − k)."
    ),
)

too_good = ChoiceExercise(
    "21.too_good",
    "a",
    wrong={
        "b": "They could not have. At the latest date, the smoother is the filter.",
        "c": "The smoother would look good even with a poor model. What data does it use?",
        "d": "The level is hidden, but the inflation that it forecasts is not.",
    },
    hints=["Which observations enter equation (12)?"],
    worked=(
        "The smoothed level at t is an average that includes inflation at t + 1. A fair race uses "
        "the filtered level, with variances that are estimated from earlier data too."
    ),
)


@function_exercise(
    "21.several_readings",
    inputs=lambda rng: (
        rng.normal(),
        rng.uniform(0.5, 2),
        rng.normal(size=(count := rng.integers(2, 5))),
        rng.uniform(0.5, 3, count),
    ),
    slips={
        "The surprises share your error about the state, so Σ is not diagonal.": (
            lambda mean, variance, readings, noises: (
                mean + np.sum(variance / (variance + noises) * (readings - mean))
            )
        ),
        "That leaves out the prediction, which is information too.": (
            lambda mean, variance, readings, noises: np.average(readings, weights=1 / noises)
        ),
    },
    hints=[
        "C is a column of ones, and the noise's covariance matrix is `np.diag(noises)`.",
        "Use (19) to (21), or update by (6) and (7) with one reading after another.",
    ],
    worked=(
        "The result is an average of the prediction and the readings, each weighted by one over "
        "its variance. Updating with one reading at a time gives the same."
    ),
)
def several_readings(
    mean: float, variance: float, readings: np.ndarray, noises: np.ndarray
) -> float:
    C = np.ones(len(readings))
    sigma = variance * np.outer(C, C) + np.diag(noises)
    gain = variance * C @ np.linalg.inv(sigma)
    return mean + gain @ (readings - mean)


def _loglik_from(y: np.ndarray, M: float, start_cov: np.ndarray) -> float:
    space = vt.StateSpace([[0, 0], [1, 0]], [1, M], np.diag([1, 0]), 0, [0, 0], start_cov)
    return space.filter(y).loglik


@function_exercise(
    "21.moving_average_loglik",
    inputs=lambda rng: (rng.normal(size=rng.integers(4, 9)), rng.uniform(0.3, 0.9)),
    slips={
        "The shock before the sample is not zero: it has variance 1 too.": (
            lambda y, M: _loglik_from(y, M, np.diag([1, 0]))
        ),
        "The start is not vague here. You know the variance of both shocks in the first state.": (
            lambda y, M: _loglik_from(y, M, 100 * np.eye(2))
        ),
    },
    hints=[
        "Let the state be this period's shock and last period's. Then no noise is needed.",
        "F only moves this period's shock into second place. C is (1, M).",
    ],
    worked=(
        "The state (ε(t), ε(t−1)) starts with mean zero and covariance I. Any ARMA or VARMA can be "
        "written in a similar way, and this is how programs find their exact likelihoods."
    ),
)
def moving_average_loglik(y: np.ndarray, M: float) -> float:
    F, C = [[0, 0], [1, 0]], [1, M]
    space = vt.StateSpace(F, C, np.diag([1, 0]), 0, [0, 0], np.eye(2))
    return space.filter(y).loglik


in_the_hole = NumericExercise(
    "21.in_the_hole",
    2 / 3,
    tolerance=0.01,
    slips={
        "That is the filter's variance. The smoother also knows date 4.": 1.0,
        "That is the part that date 4 explains. What is left?": 1 / 3,
        "That would be right if date 3 were seen. The next observation is at date 4.": 0.5,
        "That is the standard deviation. Square it.": (2 / 3) ** 0.5,
    },
    hints=["You know the sum of three steps, and want the first. Regress it on the sum."],
    worked=(
        "The first step has a covariance of 1 with the sum, whose variance is 3. So the slope is "
        "1/3, which gives the straight line, and the variance left is 1 − 1/3."
    ),
)

early_release = NumericExercise(
    "21.early_release",
    2 - 0.6 * 3 / 0.25 * 0.25,
    slips={
        "Only the surprise is news. Take the forecast of 0.1 off the published figure.": -0.52,
        "The slope is the covariance over the variance, and not the correlation.": 1.85,
        "That is the revision. Add it to the forecast.": -1.8,
        "The correlation is negative, so high unemployment is bad news for growth.": 3.8,
    },
    hints=["The covariance is the correlation times both standard deviations."],
    worked=(
        "The slope is −0.6 × 3 × 0.25 / 0.25² = −7.2, and the surprise is 0.25. So the nowcast is "
        "2.0 − 1.8 = 0.2."
    ),
)

level_weight = NumericExercise(
    "21.level_weight",
    4.0,
    slips={
        "That is signal over noise. More noise should call for a smoother path.": 0.25,
        "The noise enters Δy twice, so its variance counts twice in the 9.": 0.8,
        "The weight is a ratio of variances, and not of standard deviations.": 2.0,
    },
    hints=[
        "Δy(t) = v(t) + η(t) − η(t−1). Find the two variances from its two moments.",
        "Then write the log density of a path, as in (3).",
    ],
    worked=(
        "The autocovariance gives a noise variance of 4, and the signal's is 9 − 2 × 4 = 1. As in "
        "(3), the weight is noise over signal."
    ),
)

saw_it_coming = ChoiceExercise(
    "21.saw_it_coming",
    "d",
    wrong={
        "a": "It carries later data back to earlier dates. When did our true slope start to rise?",
        "b": "The filter learns slowly even when the change is instant, as ours was.",
        "c": "A larger variance would follow a jump sooner, but would follow the noise too.",
    },
    hints=["Compare the smoothed line with the truth in our experiment."],
    worked=(
        "Our slope jumped without warning, and the smoother drew an early and gradual rise. The "
        "shape comes from the model, which expects many small steps, and from hindsight."
    ),
)

saving = NumericExercise(
    "21.saving",
    1 + 0.2 / 0.8,
    slips={
        "Write saving in terms of last period's consumption. That changes D.": 1.2,
        "Check the sign of C: higher consumption means lower saving.": 0.75,
        "That is A, which says how the state itself moves.": 1.0,
    },
    hints=["Substitute the first equation into y(t) = ε(t) − x(t), to find C and D."],
    worked=(
        "Saving is −x(t−1) + 0.8 ε(t), so A = 1, B = 0.2, C = −1 and D = 0.8. Then N = 1 + 0.2/0.8 "
        "= 1.25, and the check fails. Had you observed consumption, N would be 0: the answer "
        "depends on what is observed."
    ),
)

wrong_eigenvalues = ChoiceExercise(
    "21.wrong_eigenvalues",
    "b",
    wrong={
        "a": "A long VAR for our economy (16) is stable too, and its shocks are not fundamental.",
        "c": "Even the exact eigenvalues would not help. They belong to another matrix.",
        "d": "Identification chooses S, and leaves the companion matrix as it was.",
    },
    hints=["Of which matrix does the check take the eigenvalues, and where does it come from?"],
    worked=(
        "N comes from a theory's A, B, C and D. A VAR's innovations can always be recovered from "
        "its own data, so its coefficients cannot say whether the economy's shocks can."
    ),
)

okun = Investigation()

okun_data = okun.step(
    "21.okun_data",
    """
    raw = vt.load_dataset("us_quarterly")
    okun = pd.DataFrame({"growth": vt.growth(raw["gdp"]), "change": raw["unemployment"].diff()})
    okun = okun.loc["1960Q1":"2019Q4"]
    """,
    hints=["These are two of the columns of `activity`."],
    worked="The sample stops before 2020, whose huge changes would swamp the rest.",
)
okun_step = okun.number(
    "21.okun_step",
    """
    regressors = np.column_stack([np.ones(len(okun)), okun["change"]])[:, None, :]

    def okuns_law(drift, noise):
        steps, start = np.diag([drift, 0]), 100 * np.eye(2)
        states = ["intercept", "slope"]
        return vt.StateSpace(np.eye(2), regressors, steps, noise, [0, 0], start, states=states)

    drifting = vt.fit_state_space(okuns_law, okun["growth"], {"drift": 0.01, "noise": 5.0})
    step_size = drifting.parameters["drift"] ** 0.5
    """,
    tolerance=0.007,
    slips={"That is the variance. Take its square root.": "0.11**2"},
    hints=[
        "Adapt `drifting_slope`. The drift now belongs to the first state.",
        "Give `vt.fit_state_space` the growth column alone. The regressors are in the loading.",
    ],
    worked="Small steps add up: over 240 quarters their sum has a standard deviation of 1.7.",
)
okun_improvement = okun.number(
    "21.okun_improvement",
    """
    fixed = vt.fit_state_space(lambda noise: okuns_law(0, noise), okun["growth"], {"noise": 5.0})
    improvement = drifting.loglik - fixed.loglik
    """,
    tolerance=0.1,
    slips={
        "Estimate the noise again. Without drift it has more to explain.": (
            'drifting.loglik - okuns_law(0, drifting.parameters["noise"])'
            '.filter(okun["growth"]).loglik'
        ),
        "That is the likelihood-ratio statistic, which is twice the rise.": (
            "2 * (drifting.loglik - vt.fit_state_space(lambda noise: okuns_law(0, noise), "
            'okun["growth"], {"noise": 5.0}).loglik)'
        ),
    },
    hints=["Fit a function of `noise` alone, as the chapter did for `no_drift`."],
    worked="The data much prefer an intercept that moves.",
)
okun_figure = okun.figure(
    "21.okun_figure",
    'okun_figure = drifting.plot(title="Okun\'s law with a drifting intercept")',
    shows="[drifting.run.filtered[:, 0], drifting.run.smoothed[:, 0]]",
    hints=["Call `.plot()` on the result of step 2's `vt.fit_state_space`."],
    worked="The smoothed slope is flat, since a constant has one best estimate for every date.",
)
okun_known = okun.number(
    "21.okun_known",
    """
    intercept = drifting.run.to_frame()["intercept"].loc["2001Q1":]
    first_known = intercept.index[intercept["filtered"] < 2][0]
    """,
    tolerance=1,
    slips={
        "That is the smoothed intercept, which nobody had at the time.": (
            "drifting.run.dates[drifting.run.smoothed[:, 0] < 2][0]"
        )
    },
    hints=["`.run.to_frame()` has a column `filtered` for each state."],
    worked="With so much noise, it takes years of disappointing growth to move the estimate.",
)
okun_race = okun.number(
    "21.okun_race",
    """
    misses = pd.DataFrame(
        {"drift": drifting.run.innovations[:, 0], "none": fixed.run.innovations[:, 0]}, okun.index
    ).loc["2007Q1":]
    advantage = misses["none"] ** 2 - misses["drift"] ** 2
    t_ratio, mean_errors = advantage.mean() / advantage.sem(), misses.mean()
    rmse_ratio = np.sqrt((misses["drift"] ** 2).mean() / (misses["none"] ** 2).mean())
    """,
    tolerance=0.01,
    slips={
        "That is the ratio of the mean squared errors. Take its square root.": (
            "(drifting.run.innovations[-52:] ** 2).sum() / (fixed.run.innovations[-52:] ** 2).sum()"
        ),
        "That is upside down. Put the model with drift on top.": (
            "np.linalg.norm(fixed.run.innovations[-52:])"
            " / np.linalg.norm(drifting.run.innovations[-52:])"
        ),
    },
    hints=["The years 2007 to 2019 are the last 52 rows of each fit's `.run.innovations`."],
    worked="Without drift, the filter gives the 1960s as much weight as last year.",
)
