"""For ScoresIT. `make` writes simulated scores, and `check FOLDER` compares their analysis with SciPy's. Nobody has listened."""
import csv
import itertools
import math
import pathlib
import random
import statistics
import sys
from typing import Any

from scipy import stats  # type: ignore[import]

QUALITY = {"reference": 100, "anchor-3500": 20, "anchor-7000": 50, "ours": 80, "=theirs, <b>": 77, "third": 79}
CLIPS = [f"clip {n}" for n in range(20)]
KEPT = [f"simulated {n}" for n in range(8)] + ["at the limit", "mild anchor"]
DROPPED = ["misses the reference", "likes the anchor"]

dice = random.Random(5)
bias = {listener: dice.gauss(0, 5) for listener in KEPT + DROPPED}
scores = {(listener, clip, name): 100.0 if name == "reference" else min(100, abs(round(dice.gauss(mean + bias[listener], 6), 1)))
          for listener in KEPT + DROPPED for clip in CLIPS for name, mean in QUALITY.items()}
# 15% of 20 trials are 3, a score of 90 is no fault, and a quarter of 12 listeners are 3.
scores.update({("at the limit", clip, "reference"): 89 if n < 3 else 90 for n, clip in enumerate(CLIPS)})
scores.update({("misses the reference", clip, "reference"): 89 for clip in CLIPS[:4]})
scores.update({(listener, CLIPS[0], "anchor-7000"): 91 for listener in KEPT[:3]})
scores.update({("mild anchor", clip, "anchor-7000"): 91 for clip in CLIPS[:4]})
scores.update({(listener, CLIPS[4], "anchor-7000"): 91 for listener in KEPT[:2]})
scores.update({("likes the anchor", clip, "anchor-7000"): 91 for clip in CLIPS[4:8]})
answers = [(listener, clip, name, int(dice.random() < chance)) for listener in KEPT[:3] for clip in CLIPS[:2]
           for name, chance in [("ours", 0.55), ("third", 0.97)] for _ in range(16)]


def write(name: str, heading: str, rows: list[list[Any]]) -> None:
    with open(name, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([heading.split(","), *rows])


def make() -> None:
    heading = "listener,test,trial,file,requestedKbps,condition,position,score,x,answer,correct,seconds"
    web = {"anchor-3500": "anchor35", "anchor-7000": "anchor70"}
    write("ours.csv", heading, [[who, "mushra", CLIPS.index(clip) + 1, clip, "", name, 1, score, "", "", "", 30]
                                for (who, clip, name), score in scores.items() if who not in KEPT[:4]])
    write("mushra.csv", "session_test_id,email,age,gender,session_uuid,trial_id,rating_stimulus,rating_score,rating_time,rating_comment",
          [["simulated", who, 30, "other", f"u{KEPT.index(who)}", clip, web.get(name, name), score, 30000, 'a "comment",\nin two lines']
           for (who, clip, name), score in scores.items() if who in KEPT[:4]])
    write("answers.csv", heading, [[who, "abx", n + 1, clip, "", name, "A", "", "A", "BA"[right], right, 5]
                                   for n, (who, clip, name, right) in enumerate(answers)])


def read(path: pathlib.Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    assert not any(cell.startswith("=") for row in rows for cell in row.values())
    return [{key: cell.lstrip("'") for key, cell in row.items()} for row in rows]


def close(cell: str, wanted: float) -> None:
    assert math.isclose(float(cell), wanted, rel_tol=1e-6), (cell, wanted)


def check_mean(mean: str, margin: str, values: list[float]) -> None:
    close(mean, statistics.mean(values))
    close(margin, stats.sem(values) * stats.t.ppf(0.975, len(values) - 1))


def check_family(rows: list[dict[str, str]], p: list[float]) -> None:
    for row, own in zip(rows, p):
        holm = min(1, max((len(p) - rank) * other for rank, other in enumerate(sorted(p)) if other <= own))
        close(row["p"], own)
        close(row["pHolm"], holm)
        assert row["significant"] == ("yes" if holm < 0.05 else "no")


def check(folder: pathlib.Path) -> None:
    assert {row["listener"] for row in read(folder / "listeners.csv") if row["kept"] == "no"} == set(DROPPED)
    by_listener = {name: [statistics.mean(scores[who, clip, name] for clip in CLIPS) for who in KEPT] for name in QUALITY}
    means, clips, pairs, abx = (read(folder / f"{name}.csv") for name in ["means", "clips", "pairs", "abx"])
    assert sorted(row["condition"] for row in means) == sorted(QUALITY)
    for row in means:
        check_mean(row["mean"], row["ci95"], by_listener[row["condition"]])
    assert len(clips) == len(CLIPS) * len(QUALITY)
    for row in clips:
        check_mean(row["mean"], row["ci95"], [scores[who, row["clip"], row["condition"]] for who in KEPT])
    assert len(pairs) == len(list(itertools.combinations(QUALITY, 2)))
    both = [(by_listener[row["condition"]], by_listener[row["against"]]) for row in pairs]
    for row, (first, second) in zip(pairs, both):
        check_mean(row["difference"], row["ci95"], [a - b for a, b in zip(first, second)])
    check_family(pairs, [stats.ttest_rel(*two).pvalue for two in both])
    for family, size in zip([abx[:2], abx[2:6], abx[6:]], [96, 48, 32]):
        given = [[right for who, clip, name, right in answers
                  if name == row["condition"] and row["clip"] in ("", clip) and row["listener"] in ("", who)] for row in family]
        assert [(int(row["correct"]), int(row["rounds"])) for row in family] == [(sum(own), size) for own in given]
        check_family(family, [stats.binomtest(sum(own), size, alternative="greater").pvalue for own in given])


if sys.argv[1] == "make":
    make()
else:
    check(pathlib.Path(sys.argv[2]))
