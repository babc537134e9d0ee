"""What every peer is asked, under the product's names for analyses and columns."""

import json
import sys
from typing import NamedTuple

KAGGLE_NAMES = {
    "resident_status": "resident_status",
    "sex": "sex",
    "month": "month_of_death",
    "cause": "icd_code_10th_revision",
    "year": "current_data_year",
    "disposition": "method_of_disposition",
    "manner": "manner_of_death",
    "age_group": "age_recode_12",
    "cause_113": "113_cause_recode",
    "education": "education_2003_revision",
    "weekday": "day_of_week_of_death",
    "race": "race_recode_3",
}
LISTED_NAMES = [f"record_condition_{slot}" for slot in range(1, 21)]
# The twelfth question counts by sex the deaths that mention this code anywhere.
MENTIONED = "T404"
MENTION_QUESTION = f"/v1/tables/deaths/counts?by=sex&any_cause={MENTIONED}"
UNKNOWN_EDUCATION = 9
DEGREES_OF_LOSS = ("Slight", "Mild", "Moderate", "Moderately Severe", "Severe", "Profound")
PADDED_CODE = r"^\d{1,3}\.\d{6}$"
PADDING = r"\.?0*$"


class Question(NamedTuple):
    by: list[str]
    where: tuple[str, str] | None = None
    limit: int | None = None


DEATH_QUESTIONS = {
    "deaths-by-resident-status": Question(["resident_status", "sex"]),
    "deaths-by-month": Question(["month", "sex"]),
    "top-causes": Question(["sex", "cause"], limit=20),
    "disposition-by-year": Question(["year", "disposition"]),
    "manner-by-month": Question(["month", "manner"]),
    "alzheimers-by-age": Question(["age_group"], ("cause_113", "052")),
    "suicides-by-education": Question(["education"], ("manner", "2")),
    "suicides-by-year": Question(["year"], ("manner", "2")),
    "pending-investigation-causes": Question(["cause"], ("manner", "4")),
    "deaths-by-weekday": Question(["weekday"]),
    "deaths-by-race": Question(["race"]),
}


def death_columns_sql(quote):
    def column(name, source):
        field = f"{quote}{source}{quote}"
        return f"coalesce(cast({field} AS int), {UNKNOWN_EDUCATION})" if name == "education" else field

    return [f"{column(name, source)} AS {name}" for name, source in KAGGLE_NAMES.items()]


def death_sql(question):
    by = ", ".join(question.by)
    where = "WHERE cast({} AS int) = {}".format(*question.where) if question.where else ""
    limit = f"ORDER BY deaths DESC, {by} LIMIT {question.limit}" if question.limit else ""
    return f"SELECT {by}, count(*) AS deaths FROM deaths {where} GROUP BY {by} {limit}"


def answer(answers):
    json.dump(answers, sys.stdout)
