"""Long-lived databases of deaths, each as fast as we could make it.

databases.py load ENGINE PATH FILE   makes one from a deaths file
databases.py answer ENGINE PATH      answers each line of SQL with a line of JSON, timed without making Python's rows
"""

import json
import sys
import time

from questions import LISTED_NAMES

NUMBERS = {
    "resident_status": "resident_status",
    "month": "month_of_death",
    "manner": "manner_of_death",
    "race": "race_recode_3",
    "place_of_death": "place_of_death_and_decedents_status",
}
LISTED = ", ".join(["icd_code_10th_revision", *LISTED_NAMES])


class DuckDb:
    """Small integers, and an ENUM for the causes, which beats text on every question."""

    def __init__(self, path):
        from duckdb_common import connect

        self.database = connect(path)

    def load(self, file):
        numbers = ", ".join(f"{source}::UTINYINT AS {name}" for name, source in NUMBERS.items())
        self.database.execute(
            f"""CREATE TEMP TABLE read AS SELECT current_data_year::USMALLINT AS year, sex::ENUM('F', 'M') AS sex, {numbers},
                if(detail_age_type = '1', detail_age::UTINYINT, 0)::UTINYINT AS age,
                icd_code_10th_revision AS cause, list_distinct([{LISTED}]) AS any_cause
            FROM read_csv(?, all_varchar = true)""",
            [file],
        )
        # Each category is a member too, so that it can be the end of a range.
        self.database.execute("""
            CREATE TYPE code AS ENUM (
                SELECT DISTINCT unnest(any_cause) FROM read
                UNION SELECT printf('%c%02d', letter::INT, number) FROM range(65, 91) a(letter), range(100) b(number)
                ORDER BY 1);
            CREATE TABLE deaths AS SELECT * REPLACE (cause::code AS cause, any_cause::code[] AS any_cause) FROM read;
            CHECKPOINT""")

    def run(self, sql):
        return self.database.sql(sql).to_arrow_table().to_pylist


class ClickHouse:
    """Ordered by year, with LowCardinality text, in one part, and with its cache of decompressed columns on."""

    def __init__(self, path):
        from chdb.session import Session

        self.session = Session(path)
        self.session.query("""SET use_uncompressed_cache = 1, output_format_json_quote_64bit_integers = 0,
            merge_tree_max_rows_to_use_cache = 1000000000, merge_tree_max_bytes_to_use_cache = 100000000000""")

    def load(self, file):
        numbers = ", ".join(f"toUInt8OrZero(read.{source}) AS {name}" for name, source in NUMBERS.items())
        self.session.query(f"""
            CREATE TABLE deaths ENGINE = MergeTree ORDER BY year AS
            SELECT toUInt16(current_data_year) AS year, toLowCardinality(read.sex) AS sex, {numbers},
                if(detail_age_type = '1', toUInt8OrZero(detail_age), 0) AS age,
                toLowCardinality(icd_code_10th_revision) AS cause,
                arrayDistinct(arrayFilter(code -> code != '', [{LISTED}]))::Array(LowCardinality(String)) AS any_cause
            FROM file('{file}', CSVWithNames) AS read
            SETTINGS input_format_csv_use_best_effort_in_schema_inference = 0, schema_inference_make_columns_nullable = 0""")
        self.session.query("OPTIMIZE TABLE deaths FINAL")

    def run(self, sql):
        result = self.session.query(sql, "JSONEachRow")
        return lambda: [json.loads(line) for line in result.bytes().splitlines()]


command, engine, path, *files = sys.argv[1:]
database = {"duckdb": DuckDb, "clickhouse": ClickHouse}[engine](path)
if command == "load":
    database.load(*files)
else:
    for sql in sys.stdin:
        start = time.perf_counter()
        rows = database.run(sql)
        seconds = time.perf_counter() - start
        print(json.dumps({"seconds": seconds, "rows": rows()}), flush=True)
