"""Audiology's nine results in DuckDB. Padded codes are trimmed after counting, where it costs least."""

import os
import sys

from duckdb_common import connect, rows_of
from questions import DEGREES_OF_LOSS, PADDED_CODE, PADDING, answer

os.chdir(sys.argv[1])
database = connect()
database.execute(f"""
    CREATE TABLE evaluations AS
        SELECT DISTINCT ON (patient_id, evaluation_age) *
        FROM (SELECT *, row_number() OVER () AS line FROM 'hearing_evaluation.csv') ORDER BY line;
    SET preserve_insertion_order = false;
    CREATE TABLE diagnoses AS SELECT DISTINCT patient_id, diagnosis_code, diagnosis_age FROM 'diagnoses.csv';
    CREATE TABLE imaging AS SELECT DISTINCT * FROM 'imaging.csv';
    CREATE MACRO trimmed(code) AS
        if(regexp_matches(code, '{PADDED_CODE}'), regexp_replace(lpad(code, 10, '0'), '{PADDING}', ''), code);
    CREATE TABLE by_age AS
        SELECT age, trimmed(diagnosis_code) AS code, diagnoses
        FROM (SELECT floor(diagnosis_age) AS age, diagnosis_code, count(*) AS diagnoses FROM diagnoses GROUP BY ALL);
    CREATE VIEW losses AS FROM evaluations WHERE severity_of_hearing_loss IN {DEGREES_OF_LOSS};
    CREATE VIEW scans_of_loss AS FROM imaging SEMI JOIN losses USING (patient_id);
    CREATE MACRO with_loss() AS (SELECT count(DISTINCT patient_id) FROM losses);
    CREATE MACRO share_of(part) AS 100 * part / sum(part) OVER ();
""")

QUERIES = {
    "top-diagnoses": """
        SELECT *, share_of(diagnoses) AS share FROM (SELECT code, sum(diagnoses) AS diagnoses FROM by_age GROUP BY ALL)
        ORDER BY diagnoses DESC, code LIMIT 5""",
    "diagnoses-at-evaluation": """
        SELECT trimmed(diagnosis_code) AS code, count(*) AS diagnoses FROM diagnoses d
        SEMI JOIN evaluations e ON d.patient_id = e.patient_id AND diagnosis_age = evaluation_age
        GROUP BY diagnosis_code ORDER BY 2 DESC, 1 LIMIT 5""",
    "top-patients": "SELECT patient_id, count(*) AS diagnoses FROM diagnoses GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 5",
    "top-diagnosis-by-age": "FROM by_age WHERE age >= 0 QUALIFY diagnoses = max(diagnoses) OVER (PARTITION BY age)",
    "hearing-loss-prevalence": """
        SELECT count(DISTINCT patient_id) AS evaluated, with_loss() AS with_loss FROM evaluations""",
    "hearing-loss-by-severity": """
        SELECT severity_of_hearing_loss AS severity, count(*) AS evaluations, share_of(count(*)) AS share
        FROM losses GROUP BY 1""",
    "imaging-of-hearing-loss": """
        SELECT with_loss() AS with_loss, count(*) AS scans, count(DISTINCT patient_id) AS patients_scanned
        FROM scans_of_loss""",
    "imaging-by-modality": "SELECT modality, count(*) AS scans, share_of(count(*)) AS share FROM scans_of_loss GROUP BY 1",
    "ct-by-age": """
        SELECT floor(imaging_age) AS age, count(*) AS scans, share_of(count(*)) AS share
        FROM imaging WHERE modality = 'CT' AND imaging_age >= 0 GROUP BY 1""",
}
answer({name: rows_of(database, sql) for name, sql in QUERIES.items()})
