"""The twelve questions in DuckDB, which reads the file once."""

import sys

from duckdb_common import connect, load_deaths, rows_of
from questions import DEATH_QUESTIONS, MENTION_QUESTION, answer, death_sql

database = connect()
load_deaths(database, sys.argv[1])
queries = {name: death_sql(question) for name, question in DEATH_QUESTIONS.items()}
queries[MENTION_QUESTION] = "SELECT sex, count(*) AS count FROM deaths WHERE mentions GROUP BY sex"
answer({name: rows_of(database, sql) for name, sql in queries.items()})
