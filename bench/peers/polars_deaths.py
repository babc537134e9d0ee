"""The twelve questions in Polars: lazily, together, on the streaming engine, with every field as text, which is fastest."""

import sys

import polars as pl
from questions import DEATH_QUESTIONS, KAGGLE_NAMES, LISTED_NAMES, MENTION_QUESTION, MENTIONED, UNKNOWN_EDUCATION, answer

mentions = pl.any_horizontal(pl.col(KAGGLE_NAMES["cause"], *LISTED_NAMES) == MENTIONED)
deaths = pl.scan_csv(sys.argv[1], infer_schema=False).select(**KAGGLE_NAMES, mentions=mentions)


def plan(question):
    rows = deaths.filter(pl.col(question.where[0]) == question.where[1]) if question.where else deaths
    if "education" in question.by:
        rows = rows.with_columns(pl.col("education").fill_null(str(UNKNOWN_EDUCATION)))
    counts = rows.group_by(question.by).agg(deaths=pl.len())
    return counts.sort(-pl.col("deaths").cast(pl.Int64), *question.by).head(question.limit) if question.limit else counts


plans = {name: plan(question) for name, question in DEATH_QUESTIONS.items()}
plans[MENTION_QUESTION] = deaths.filter("mentions").group_by("sex").agg(count=pl.len())
frames = pl.collect_all(list(plans.values()), engine="streaming")
answer({name: frame.to_dicts() for name, frame in zip(plans, frames)})
