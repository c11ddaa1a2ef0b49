"""An honest paper about real runs, under conventions that are drawn at random."""

import decimal
import random
import warnings
from decimal import Decimal

import numpy as np
from scipy import stats

from evobench.analysis import moments
from evobench.published.records import Kind
from tests.checks.support import cut_table, record, reviewed, table

PROBLEMS = ("F1", "F5", "F7", "F9", "F10", "F14", "F15", "F16", "F17", "F18", "F19", "F21")
ALGORITHMS = ("de", "gwo", "pso-w", "random")
OWN, RIVALS = ALGORITHMS[0], ALGORITHMS[1:]
RUNS = 30

CONVENTIONS = {
    "digits": (2, 3, 5),
    "shortening": (decimal.ROUND_HALF_EVEN, decimal.ROUND_DOWN),
    "notation": ("scientific", "padded", "fixed"),
    "values": ("raw", "errors", "errors with small ones as 0", "noisy", "tiny", "maximised"),
    "labels": ("usual", "renumbered"),
    "ddof": (0, 1),
    "runs": ("stated", "unstated", "two values"),
    "test": ("rank-sum", "exact rank-sum", "one-sided", "signed-rank", "t-test"),
    "plus": ("own", "rival"),
    "ties": ("average", "min", "dense"),
    "ranked": ("means", "runs"),
    "first_rank": (0, 1),
    "zeros": ("wilcox", "pratt", "zsplit"),
    "bold": ("best", "one of the best", "significance", "undefined"),
    "again": ("same", "fewer digits", "rerun"),
    "variant": ("pressure-vessel", "pressure-vessel-continuous-240"),
}
_PLAIN = {name: choices[0] for name, choices in CONVENTIONS.items()}
USUAL = _PLAIN | {"digits": 5, "ddof": 1, "first_rank": 1}

_RUNS_STATED = {
    "stated": [f"Each algorithm made {RUNS} independent runs."],
    "unstated": [],
    "two values": ["We tuned with 5 runs.", f"All results are of {RUNS} runs."],
}
_BOLD_DEFINED = {
    "best": "The best mean is in bold.",
    "one of the best": "The best mean is in bold.",
    "significance": "Bold marks a significant difference from the best.",
    "undefined": "",
}


def drawn(seed):
    rng = random.Random(seed)
    return {name: rng.choice(choices) for name, choices in CONVENTIONS.items()}


class Paper:
    """`trials` are those of `evobench.run`. Its `tables` can be changed before it is reviewed."""

    def __init__(self, trials, conventions):
        self.trials, self.uses = trials, conventions
        is_renumbered = conventions["labels"] == "renumbered"
        self.labels = dict(
            zip(PROBLEMS, PROBLEMS[::-1] if is_renumbered else PROBLEMS, strict=True)
        )
        self.sign = -1 if conventions["values"] == "maximised" else 1
        self.runs = {(p, a): self._runs(p, a) for p in PROBLEMS for a in ALGORITHMS}
        self.p = {(p, a): self._p_value(p, a) for p in PROBLEMS for a in RIVALS}
        test = "t-test" if conventions["test"] == "t-test" else "Wilcoxon test"
        bold = _BOLD_DEFINED[conventions["bold"]]
        self.tables = {
            "results": table("1", self._results(), f"Results on 23 benchmark functions. {bold}"),
            "tests": table("2", self._tests(), f"The {test} at the 0.05 level", Kind.TESTS),
            "ranks": table("3", self._ranks(), "Friedman ranks", Kind.RANKS),
            "sums": table("4", self._rank_sums(), "Wilcoxon test over the problems", Kind.TESTS),
            "again": table("5", self._again(), "Our algorithm once more"),
            "designs": cut_table("6", "The pressure vessel", Kind.DESIGNS, self._designs()),
        }

    def reviewed(self):
        return reviewed(*self.tables.values(), prose=_RUNS_STATED[self.uses["runs"]])

    def shown(self, number, digits=None):
        digits = digits or self.uses["digits"]
        with decimal.localcontext(rounding=self.uses["shortening"], prec=400):
            exact = Decimal(float(number))
            if self.uses["notation"] == "fixed":
                return f"{exact:.{digits}f}"
            if not exact:
                return "0.00e+00"
            if self.uses["notation"] == "padded":
                return f"{Decimal(f'{exact:.2e}'):.4e}"
            return f"{exact:.{digits - 1}e}"

    def _of(self, problem, algorithm):
        return self.trials[(self.trials.problem == problem) & (self.trials.algorithm == algorithm)]

    def _runs(self, problem, algorithm):
        own, values = self._of(problem, algorithm), self.uses["values"]
        if values.startswith("errors"):
            errors = own.error.to_numpy()
            return errors if values == "errors" else np.where(errors < 1e-8, 0.0, errors)
        raw = own.best.to_numpy()
        if values == "noisy" and problem == "F10":  # another code's Ackley function
            return raw - 1.33e-15
        return raw * (1e-180 if values == "tiny" and problem == "F1" else self.sign)

    def _statistics(self, runs):
        best, worst = sorted((runs.min(), runs.max()), reverse=self.sign < 0)
        return {
            "best": best,
            "median": np.median(runs),
            "mean": moments.mean(runs),
            "worst": worst,
            "std": runs.std(ddof=self.uses["ddof"]),  # it underflows, as it does in papers
        }

    def _means(self, problem):
        return np.array([self.sign * self.runs[problem, a].mean() for a in ALGORITHMS])

    def _is_bold(self, problem, algorithm):
        means, k = self._means(problem), ALGORITHMS.index(algorithm)
        if self.uses["bold"] == "best":
            return bool(means[k] == means.min())
        if self.uses["bold"] == "one of the best":
            return bool(k == means.argmin())
        return algorithm in RIVALS and bool(self.p[problem, algorithm] < 0.05)

    def _results(self):
        return [
            record(self.labels[p], a, name, self.shown(value), bold=is_bold, dimension=2)
            for (p, a), runs in self.runs.items()
            for name, value in self._statistics(runs).items()
            for is_bold in [name == "mean" and self._is_bold(p, a)]
        ]

    def _p_value(self, problem, rival):
        own, other, test = self.runs[problem, OWN], self.runs[problem, rival], self.uses["test"]
        if np.array_equal(own, other):
            return 1.0
        with warnings.catch_warnings(action="ignore"):
            if test == "t-test":
                return np.nan_to_num(stats.ttest_ind(own, other).pvalue, nan=1.0)
            if test == "signed-rank":
                return stats.wilcoxon(own, other, method="asymptotic").pvalue
            method = "exact" if test == "exact rank-sum" else "asymptotic"
            p = stats.mannwhitneyu(own, other, method=method).pvalue
        return p / 2 if test == "one-sided" else p

    def _mark(self, problem, rival):
        means = self._means(problem)
        if self.p[problem, rival] >= 0.05:
            return "="
        is_own_better = means[0] < means[ALGORITHMS.index(rival)]
        return "+" if is_own_better == (self.uses["plus"] == "own") else "-"

    def _tests(self):
        records = [
            record(self.labels[p], a, "p_value", self.shown(value), mark=self._mark(p, a))
            for (p, a), value in self.p.items()
        ]
        for rival in RIVALS:
            marks = [self._mark(problem, rival) for problem in PROBLEMS]
            counts = zip(("wins", "ties", "losses"), "+=-", strict=True)
            records += [record("", rival, name, str(marks.count(sign))) for name, sign in counts]
        return records

    def _ranks(self):
        if self.uses["ranked"] == "means":
            figures = np.array([self._means(problem) for problem in PROBLEMS])
        else:
            by_problem = [[self.sign * self.runs[p, a] for a in ALGORITHMS] for p in PROBLEMS]
            figures = np.concatenate([np.transpose(runs) for runs in by_problem])
        ranks = stats.rankdata(figures, self.uses["ties"], axis=1) - 1 + self.uses["first_rank"]
        means = ranks.mean(axis=0)
        places = stats.rankdata(means, "min")
        return [
            each
            for a, mean, place in zip(ALGORITHMS, means, places, strict=True)
            for each in (
                record("", a, "mean_rank", self.shown(mean)),
                record("", a, "rank", str(place)),
            )
        ]

    def _rank_sums(self):
        records = []
        for k, rival in enumerate(RIVALS, 1):
            means = [[float(self.shown(m)) for m in self._means(p)] for p in PROBLEMS]
            gaps = np.array([each[k] - each[0] for each in means])
            ranked = gaps[gaps != 0] if self.uses["zeros"] == "wilcox" else gaps
            ranks = stats.rankdata(np.abs(ranked))
            shared = ranks[ranked == 0].sum() / 2 if self.uses["zeros"] == "zsplit" else 0
            p = stats.wilcoxon(gaps, zero_method=self.uses["zeros"], method="asymptotic").pvalue
            figures = {
                "r_plus": f"{ranks[ranked > 0].sum() + shared:g}",
                "r_minus": f"{ranks[ranked < 0].sum() + shared:g}",
                "p_value": self.shown(p),
                "wins": str((gaps > 0).sum()),
                "ties": str((gaps == 0).sum()),
                "losses": str((gaps < 0).sum()),
            }
            records += [record("", rival, *pair, against=OWN) for pair in figures.items()]
        return records

    def _again(self):
        again, records = self.uses["again"], []
        for problem in PROBLEMS:
            runs = self.runs[problem, OWN]
            if again == "rerun":
                runs = np.random.default_rng(0).choice(runs, RUNS)
            figures, digits = self._statistics(runs), 2 if again == "fewer digits" else None
            records += [
                record(
                    self.labels[problem], OWN, name, self.shown(figures[name], digits), dimension=2
                )
                for name in ("mean", "std")
            ]
        return records

    def _designs(self):
        lines = [("Algorithm", "Ts", "Th", "R", "L", "Cost")]
        for algorithm in ALGORITHMS:
            own = self._of(self.uses["variant"], algorithm)
            best = own.loc[own.best.idxmin()]
            lines.append((algorithm, *(self.shown(v, 5) for v in (*best.x, best.best))))
        return lines
