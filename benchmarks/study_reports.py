"""Each report of the example from nothing, in a new process, beside the same report once its results are at hand."""

from study import run, seconds

from reliab_core.reports import FORMATS, report_bytes


def report(study, suffix):
    cold = seconds(report_bytes, study, suffix)
    warm = seconds(report_bytes, study, suffix)
    return f"{FORMATS[suffix].name} report, from nothing | {cold:.1f} s | with the results at hand: {warm:.1f} s"


run(globals(), [["report", suffix] for suffix in FORMATS])
