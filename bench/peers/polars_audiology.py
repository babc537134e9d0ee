"""Audiology's nine results in Polars. Padded codes are trimmed after counting, where it costs least."""

import os
import sys

import polars as pl
from questions import DEGREES_OF_LOSS, PADDED_CODE, PADDING, answer

os.chdir(sys.argv[1])
diagnoses = (
    pl.scan_csv("diagnoses.csv", schema_overrides={"diagnosis_code": pl.String})
    .select("patient_id", "diagnosis_code", "diagnosis_age")
    .unique()
    .rename({"diagnosis_code": "code"})
)
evaluations = pl.scan_csv("hearing_evaluation.csv").unique(["patient_id", "evaluation_age"], keep="first")
imaging = pl.scan_csv("imaging.csv").unique()

code = pl.col("code")
trimmed = pl.when(code.str.contains(PADDED_CODE)).then(code.str.pad_start(10, "0").str.replace(PADDING, "")).otherwise(code)
patients = pl.col("patient_id").n_unique()


def count(rows, measure, *by):
    return rows.group_by(*by).agg(pl.len().alias(measure))


def with_share(rows, measure):
    return rows.with_columns(share=100.0 * pl.col(measure) / pl.col(measure).sum())


def top_five(rows, key):
    return rows.sort("diagnoses", key, descending=[True, False]).head(5)


def age_group(column):
    return pl.col(column).floor().alias("age")


by_age = count(diagnoses, "diagnoses", age_group("diagnosis_age"), "code").with_columns(trimmed)
at_evaluation = diagnoses.join(
    evaluations, left_on=["patient_id", "diagnosis_age"], right_on=["patient_id", "evaluation_age"], how="semi"
)
losses = evaluations.rename({"severity_of_hearing_loss": "severity"}).filter(pl.col("severity").is_in(DEGREES_OF_LOSS))
with_loss = losses.select(with_loss=patients)
scans_of_loss = imaging.join(losses, on="patient_id", how="semi")
ct_scans = imaging.filter(pl.col("imaging_age") >= 0, modality="CT")

PLANS = {
    "top-diagnoses": top_five(with_share(by_age.group_by("code").agg(pl.sum("diagnoses")), "diagnoses"), "code"),
    "diagnoses-at-evaluation": top_five(count(at_evaluation, "diagnoses", "code").with_columns(trimmed), "code"),
    "top-patients": top_five(count(diagnoses, "diagnoses", "patient_id"), "patient_id"),
    "top-diagnosis-by-age": by_age.filter(pl.col("age") >= 0, pl.col("diagnoses") == pl.max("diagnoses").over("age")),
    "hearing-loss-prevalence": evaluations.select(evaluated=patients).join(with_loss, how="cross"),
    "hearing-loss-by-severity": with_share(count(losses, "evaluations", "severity"), "evaluations"),
    "imaging-of-hearing-loss": scans_of_loss.select(scans=pl.len(), patients_scanned=patients).join(with_loss, how="cross"),
    "imaging-by-modality": with_share(count(scans_of_loss, "scans", "modality"), "scans"),
    "ct-by-age": with_share(count(ct_scans, "scans", age_group("imaging_age")), "scans"),
}
frames = pl.collect_all(list(PLANS.values()), engine="streaming")
answer({name: frame.to_dicts() for name, frame in zip(PLANS, frames)})
