import duckdb
from questions import KAGGLE_NAMES, LISTED_NAMES, MENTIONED, death_columns_sql


def connect(path=":memory:"):
    database = duckdb.connect(path)
    database.execute("SET enable_progress_bar = false")
    return database


def load_deaths(database, file):
    columns = ", ".join(death_columns_sql('"'))
    mentions = " OR ".join(f"{name} = '{MENTIONED}'" for name in [KAGGLE_NAMES["cause"], *LISTED_NAMES])
    database.execute("SET preserve_insertion_order = false")
    database.execute(f"CREATE TABLE deaths AS SELECT {columns}, {mentions} AS mentions FROM read_csv(?)", [file])


def rows_of(database, sql):
    cursor = database.execute(sql)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row)) for row in cursor.fetchall()]
